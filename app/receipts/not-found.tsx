export default function InvalidLink() {
  return (
    <div className="empty">
      <h1>This link is not valid</h1>
      <p>Check that you have copied all of it, or ask the store for a new one.</p>
    </div>
  );
}
