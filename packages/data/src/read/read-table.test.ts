import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { cellText, readTable, writeTable } from '../index.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const valuesOf = (table) =>
  Array.from({ length: table.rowCount }, (_, row) =>
    table.columns.map((column) => (Number.isNaN(column.numbers[row]) ? cellText(column, row) : column.numbers[row])),
  );
const namesOf = (table) => table.columns.map(({ name }) => name);

function workbook(sheets) {
  const cell = (value, reference) =>
    typeof value === 'number'
      ? `<c r="${reference}"><v>${value}</v></c>`
      : `<c r="${reference}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, i) =>
    `<row r="${i + 1}">${cells.map((value, j) => (value === null ? '' : cell(value, 'ABCD'[j] + (i + 1)))).join('')}</row>`;
  const list = (entry) => Object.keys(sheets).map(entry).join('');
  const files = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${list((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="s${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${list((_, k) => `<Relationship Id="s${k}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/s${k}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, k) => [
        `xl/worksheets/s${k}.xml`,
        `<worksheet><sheetData>${typeof rows === 'string' ? rows : rows.map(row).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, xml]) => [path, strToU8(xml)])));
}

const NAMES = ['size', 'price', 'kind'];
const ROWS = [
  [1.5, 1200, 'café'],
  [-2, null, 'tea'],
  [0.25, 30, 'café'],
];
const CLEAN = 'size,price,kind\n1.5,1200,café\n-2,,tea\n0.25,30,café\n';
const records = ROWS.map((row) => Object.fromEntries(NAMES.map((name, j) => [name, row[j]])));
const FORMS = {
  clean: CLEAN,
  gzipped: gzipSync(CLEAN),
  'byte-order mark': `\uFEFF${CLEAN}`,
  'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
  'UTF-16, big-endian and unmarked': Buffer.from(CLEAN, 'utf16le').swap16(),
  'Windows-1252': Buffer.from(CLEAN.replace('1200', '\x801200'), 'latin1'),
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  CR: CLEAN.replaceAll('\n', '\r'),
  tabs: CLEAN.replaceAll(',', '\t'),
  spaces: ' size  price kind\n1.5 1200   café\n-2 ? tea\n0.25\t30 café',
  'semicolons and decimal commas': 'size;price;kind\n1,5;1.200;café\n−2;N/A;tea\n0,25;30;café',
  'signs and separators': 'size,price,kind\n150%,"$1,200.00",café\n(2),null,tea\n25 %,30 €,café',
  'a sep= line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
  'a title': `Prices, as of May,,\n\n${CLEAN}`.replace(', as', ' as'),
  'empty rows and totals': `${CLEAN.replaceAll('\n', '\n,,\n\n')}Total,1230,\n`,
  'a trailing separator': CLEAN.replaceAll('\n', ',\n'),
  'padded cells': 'size , price , kind\n 1.5 , 1200 , "café"\n -2 , NA , "tea"\n 0.25 , 30 , "café"',
  'single quotes': "'size','price','kind'\n'1.5','1200','café'\n'-2',?,'tea'\n'0.25','30','café'",
  ARFF: "% note\n@relation r\n@attribute size real\n@attribute 'price' numeric\n@attribute kind {café, tea}\n@data\n1.5,1200,'café'\n{0 -2, 1 ?, 2 tea}\n{0 0.25,1 30}",
  KEEL: '@relation r\n@attribute kind{café, tea}\n@attribute size real [-2, 2]\n@attribute price integer[0,9]\n@inputs size, price\n@outputs kind\n@data\ncafé, 1.5, 1200\ntea, -2, <null>\ncafé, 0.25, 30',
  JSON: JSON.stringify(records, null, 1),
  'JSON under a key': JSON.stringify({ count: 3, rows: records }),
  'JSON by column': JSON.stringify(Object.fromEntries(NAMES.map((name, j) => [name, ROWS.map((row) => row[j])]))),
  'JSON lists': JSON.stringify([NAMES, ...ROWS]),
  'JSON Lines': records.map((record) => JSON.stringify(record)).join('\n'),
  'JSON with a bare NaN': JSON.stringify(records).replace('null', 'NaN'),
  xlsx: workbook({ cover: [['Prices']], data: [NAMES, ...ROWS] }),
};

describe.each(Object.entries(FORMS))('%s', (_, file) => {
  test('reads as the clean table, whole or a byte at a time', async () => {
    async function* trickle() {
      for (const byte of Buffer.from(file)) yield Uint8Array.of(byte);
    }
    for (const table of [await readTable(file), await readTable(trickle())])
      expect([namesOf(table), valuesOf(table)]).toEqual([NAMES, ROWS]);
  });
});

const NUMERIC = {
  'no header': '1.5,2,1\n3,-4.25,-1\n0,6,1.0',
  LIBSVM: '# note\n+1 1:1.5 2:2 # note\n-1 2:-4.25 1:3\n1 2:6\n',
  ...Object.fromEntries(
    ['plain.npy', 'fortran-float32.npy', 'plain.mat', 'packed-sparse.mat', 'struct.mat'].map((name) => [
      name,
      fixture(name),
    ]),
  ),
};

test.each(Object.entries(NUMERIC))('%s gives the numbers', async (_, file) => {
  expect(valuesOf(await readTable(file))).toEqual([
    [1.5, 2, 1],
    [3, -4.25, -1],
    [0, 6, 1],
  ]);
});

test('wide sparse files stay sparse', async () => {
  const libsvm = await readTable('1 3:1 5000:2\n7:1\n');
  expect([libsvm.sparse.columns, [...libsvm.sparse.values], valuesOf(libsvm)]).toEqual([
    5001,
    [1, 2, 1],
    [[1], [null]],
  ]);
  const attributes = Array.from({ length: 2000 }, (_, j) => `@attribute w${j} numeric`).join('\n');
  const arff = await readTable(`@relation r\n@attribute topic {a,b}\n${attributes}\n@data\n{0 b, 7 2}\n{2000 3}`);
  expect([[...arff.sparse.columnIndices], valuesOf(arff)]).toEqual([
    [7, 2000],
    [['b'], ['a']],
  ]);
});

test('a header is told from a first row of words', async () => {
  const rows = 'red,big\nblue,big\nred,small\nblue,small\nred,big\nred,big\n';
  expect((await readTable(rows)).rowCount).toBe(6);
  expect(namesOf(await readTable(`colour,size\n${rows}`))).toEqual(['colour', 'size']);
  expect(namesOf(await readTable('0,1,2,class\n5,2.5,3,a\n4,1.5,3,b'))).toEqual(['0', '1', '2', 'class']);
  expect(namesOf(await readTable('a,a,b\n"r1",1,2,3\n"r2",4,5,6\n"r3",4,5,6'))).toEqual(['column1', 'a', 'a (2)', 'b']);
});

test('a field that the first record lacks keeps its place', async () => {
  const table = await readTable('[{"a":1,"kind":"x"},{"a":2,"b":3,"kind":"NaN or not"}]', { keepCells: true });
  expect([...writeTable(table, [])].join('')).toBe('a,b,kind\n1,,x\n2,3,NaN or not\n');
  expect(valuesOf(table)[1]).toEqual([2, 3, 'NaN or not']);
});

test.each(['clean', 'ARFF', 'JSON', 'JSON lists', 'JSON Lines'])('skip passes over the top of %s', async (form) => {
  expect(valuesOf(await readTable(`Exported, in May\n\nby me\n${FORMS[form]}`, { skip: 3 }))).toEqual(ROWS);
});

const CYRILLIC = Buffer.from(
  'a,b\n1,\xcc\xee\xf1\xea\xe2\xe0\n2,\xca\xe0\xe7\xe0\xed\xfc\n3,\xd1\xe0\xec\xe0\xf0\xe0',
  'latin1',
);

test('an encoding that is given is not doubted', async () => {
  expect(valuesOf(await readTable(CYRILLIC, { encoding: 'windows-1251' }))[0]).toEqual([1, 'Москва']);
});

test('a number that could be read two ways is settled by the file, or by the user', async () => {
  const file = 'a;b\n1.234;x\n2.500;y';
  expect((await readTable(file)).columns[0].doubt).toMatch(/"1.234".*--decimal/);
  expect(valuesOf(await readTable(file, { decimal: 'comma' }))[0][0]).toBe(1234);
  expect(valuesOf(await readTable(`${file}\n0.5;z`))[0][0]).toBe(1.234);
  expect((await readTable('a;b\n1.5;x\n2,5;y')).columns[0].doubt).toMatch(/"2,5"/);
});

test.each([
  ['', /empty/],
  ['a,b\n', /no rows/],
  [CYRILLIC, /not UTF-8.*--encoding/],
  [Buffer.concat([Buffer.from('a,b\n1,caf\xe9\n', 'latin1'), Buffer.from('2,Zürich\n')]), /mixes UTF-8.*"ZÃ¼rich"/],
  [`// exported\n${FORMS['JSON Lines']}`, /Line 1 is not valid JSON.*--skip/],
  ['a,b,c\n1,2,3\n4,5,6\n7,8', /Line 4 has 2 cells/],
  ['a,b\n1,2\n3,4\n5,6,7', /Line 4 has 3 cells/],
  ['a,b\n1,"x\n3,4\n', /Line 2 has a quote/],
  ['1 1:2\n1 1:2\n1 2:x', /Line 3 has "2:x"/],
  [gzipSync(CLEAN).subarray(0, 40), /cut short/],
  [fixture('plain.npy').subarray(0, 150), /cut short/],
  [fixture('two-sets.mat'), /--variables/],
  [workbook({ one: [NAMES, ...ROWS], two: [NAMES, ...ROWS] }), /"one", "two".*--sheet/],
  [workbook({ far: '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>' }), /cells on one sheet/],
  [`[{"a":${'['.repeat(50)}1${']'.repeat(50)}}]`, /nesting/],
  ['1 999999999:1', /sparse columns/],
  [Uint8Array.of(1, 2, 0, 200, 7, 9, 9, 9), /not text/],
])('refusal %# names its cause', async (file, cause) => {
  await expect(readTable(file)).rejects.toMatchObject({ name: 'TwinfoldError', message: expect.stringMatching(cause) });
});

test('a key named __proto__ is a column like any other', async () => {
  expect(namesOf(await readTable('[{"__proto__":{"polluted":1},"a":2}]'))).toEqual(['__proto__.polluted', 'a']);
  expect({}.polluted).toBeUndefined();
});

test('output keeps the rows, cells and separator, and shields formulas', async () => {
  const table = await readTable('name;cost;prediction\r\n=SUM(A1);-1,50;a\r\n"x;y"; 007 ;\r\n', { keepCells: true });
  const outputs = [{ name: 'prediction', cell: (row) => [0.5, '@b'][row] }];
  const text = [...writeTable(table, outputs)].join('');
  expect(text).toBe('name;cost;prediction;prediction_2\r\n\'=SUM(A1);-1,50;a;0,5\r\n"x;y"; 007 ;;\'@b\r\n');
  expect(valuesOf(await readTable(text))[0][0]).toBe('=SUM(A1)');
});

test('a damaged file gives a table or a clear refusal, and nothing else', async () => {
  const files = Object.values({ ...FORMS, ...NUMERIC }).map((file) => Buffer.from(file));
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('\n,;"{}: 9')))), {
    maxLength: 4,
  });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.option(fc.nat(), { freq: 2 }),
    async (file, changes, cut) => {
      const damaged = Uint8Array.from(file);
      for (const [at, byte] of changes) damaged[at % file.length] = byte;
      const outcome = await readTable(damaged.subarray(0, cut === null ? undefined : cut % file.length)).catch(
        (error) => error,
      );
      if (outcome instanceof Error) expect(outcome.name, outcome.stack).toBe('TwinfoldError');
      else
        expect(outcome.columns.map(({ numbers }) => numbers.length)).toEqual(
          outcome.columns.map(() => outcome.rowCount),
        );
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});
