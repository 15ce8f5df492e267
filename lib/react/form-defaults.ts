// React resets a form after its action, and a reset goes back to the defaults in the DOM. React
// leaves some of those as they were first rendered: a select's, a controlled box's, and that of a
// number input that has the focus. The form would then show old values, and the next save store them.

interface ControlProps {
  readonly value?: unknown;
  readonly defaultValue?: unknown;
  readonly checked?: boolean;
  readonly defaultChecked?: boolean;
  readonly selected?: boolean;
}

/** Makes the default of each of a form's controls what its props now say. */
export function renewDefaults(form: HTMLFormElement): void {
  // Not `form.elements`, which an input named "elements" would hide.
  const controls: HTMLFormControlsCollection = Reflect.get(
    HTMLFormElement.prototype,
    "elements",
    form,
  );
  for (const control of controls) {
    const props = propsOf(control);
    if (props && control instanceof HTMLSelectElement) renewSelect(control, props);
    if (props && control instanceof HTMLInputElement) renewInput(control, props);
  }
}

function renewSelect(select: HTMLSelectElement, { value, defaultValue }: ControlProps): void {
  const given = value ?? defaultValue;
  const chosen = given == null ? undefined : new Set([given].flat().map(String));
  for (const option of select.options) {
    const isDefault = chosen ? chosen.has(option.value) : Boolean(propsOf(option)?.selected);
    if (option.defaultSelected !== isDefault) option.defaultSelected = isDefault;
  }
}

function renewInput(input: HTMLInputElement, props: ControlProps): void {
  if (input.type === "checkbox" || input.type === "radio") {
    const isDefault = Boolean(props.checked ?? props.defaultChecked);
    if (input.defaultChecked !== isDefault) input.defaultChecked = isDefault;
  } else if (input.type === "number") {
    const text = [props.value ?? props.defaultValue].join();
    if (input.defaultValue !== text) input.defaultValue = text;
  }
}

/**
 * The DOM can't tell an edit form, whose default has followed the row, from a create form, whose
 * default has not. Only the props can, and React DOM keeps them on each element under this name.
 */
function propsOf(element: Element): ControlProps | undefined {
  const name = Object.keys(element).find((key) => key.startsWith("__reactProps$"));
  return name === undefined ? undefined : Reflect.get(element, name);
}
