// Usage: node check.js FILE
// Parses an AsyncAPI document, and prints each topic with its payload's fields.
import { AvroSchemaParser } from '@asyncapi/avro-schema-parser';
import { Parser, fromFile } from '@asyncapi/parser';

const parser = new Parser();
parser.registerSchemaParser(AvroSchemaParser());
const { document, diagnostics } = await fromFile(parser, process.argv[2]).parse();
const WARNING = 1;
const faults = diagnostics.filter((d) => d.severity <= WARNING);
faults.forEach((d) => console.error(`${d.path.join('.')}: ${d.message}`));
if (!document || faults.length > 0) process.exit(1);
for (const channel of document.channels().all()) {
  const fields = Object.keys(channel.messages().all()[0].payload().properties());
  console.log(`${channel.address()}: ${fields.join(' ')}`);
}
