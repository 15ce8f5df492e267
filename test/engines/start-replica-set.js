import { MongoClient } from "mongodb";

const [host] = process.argv.slice(2);
const client = await MongoClient.connect(`mongodb://${host}/?directConnection=true`);
await client.db("admin").command({ replSetInitiate: { _id: "rs0", members: [{ _id: 0, host }] } });
await client.close();
