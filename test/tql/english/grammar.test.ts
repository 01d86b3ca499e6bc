import { describe, expect, test } from 'vitest';
import { upsert } from '../../../src/tql/model/rows.ts';
import { documentOf } from '../../support/tables.ts';
import { inWords, ORDERS } from '../../support/words.ts';

const STAFF =
  documentOf(`EmpNo,Name,Sex,Age,Weight (kg),dept_name,Grade,hire_year,Salary in thousands,bonus_rate,BMI,email
1,Team A,F,25,60,Sales,B,2019,40,0.1,21,a@example.com
2,Team B,M,41,82,IT,B+,2021,55,0.25,26,
3,Team C,F,58,71,IT,A,2021,70,0.05,24,c@example.com
`);

const SUM = 'SUM(revenue_usd)';

describe('a question is read as one formula, which gives the same answer when it is pasted back', () => {
  const check = (document, trace) => (question, formula) => {
    const result = inWords(document, question, { trace });
    expect([result.formula, result.values.length]).toEqual([formula, 1]);
    for (const words of [question, 'check'])
      expect(inWords(document, words, { formula }).values).toEqual(result.values);
  };

  test.each([
    ['How many orders are there?', 'COUNT(*)'],
    ['How many different products?', 'COUNT(DISTINCT product)'],
    ['How many kinds of product do we have?', 'COUNT(DISTINCT product)'],
    ['How many units?', 'SUM(units)'],
    ['What is the total number of units?', 'SUM(units)'],
    ["What's the average number of units?", 'AVG(units)'],
    ['Median revenue', 'MEDIAN(revenue_usd)'],
    ['The least revenue', 'MIN(revenue_usd)'],
    ['What is the largest order?', 'MAX(revenue_usd)'],
    ['When was the latest order?', 'MAX(day)'],
    ['Average revenue per order', 'AVG(revenue_usd)'],
    ['Average order value', 'AVG(revenue_usd)'],
    ['How much money in total?', SUM],
    ['revenue_usd sum', SUM],
    ['Total revenue in the north east', `${SUM} WHERE region = 'North East'`],
    ['Total Revenue In The North', `${SUM} WHERE region = 'North'`],
    ['Total revenue in the North and the South', `${SUM} WHERE region IN ('North', 'South')`],
    ['Total revenue neither in the North nor the South', `${SUM} WHERE region NOT IN ('North', 'South')`],
    ['Total revenue where region != North', `${SUM} WHERE region != 'North'`],
    ['Total paid revenue outside the North', `${SUM} WHERE status = 'paid' AND region != 'North'`],
    ['Total revenue in the South or with status open', `${SUM} WHERE region = 'South' OR status = 'open'`],
    ['Total revenue of gadgets for Will', `${SUM} WHERE product = 'Gadget' AND rep = 'Will'`],
    ['Total revenue of orders by customer C1', `${SUM} WHERE customer_id = 'C1'`],
    ['How many orders are not gifts?', "COUNT(*) WHERE is_gift != 'yes'"],
    ['How many orders have no status?', 'COUNT(*) WHERE status IS NULL'],
    ['How many orders without units?', 'COUNT(*) WHERE units = 0'],
    ['How many orders have more than two units?', 'COUNT(*) WHERE units > 2'],
    ["How many orders don't have more than 2 units?", 'COUNT(*) WHERE NOT (units > 2)'],
    ['How many orders had 4 or more units?', 'COUNT(*) WHERE units >= 4'],
    ['How many orders with units above 1 and below 4?', 'COUNT(*) WHERE units > 1 AND units < 4'],
    ['How many orders with 2 to 4 units?', 'COUNT(*) WHERE units BETWEEN 2 AND 4'],
    ['How many orders with 2 or 4 units?', 'COUNT(*) WHERE units IN (2, 4)'],
    ['How many orders over $1.5k?', 'COUNT(*) WHERE revenue_usd > 1500'],
    ['How many orders between 1900 and 2000 dollars?', 'COUNT(*) WHERE revenue_usd BETWEEN 1900 AND 2000'],
    ['How many orders have units greater than revenue?', 'COUNT(*) WHERE units > revenue_usd'],
    ['How many orders between 1 and 2k dollars?', 'COUNT(*) WHERE revenue_usd BETWEEN 1000 AND 2000'],
    ['How many regions are there?', 'COUNT(DISTINCT region)'],
    ['Total revenue for customers with units of 4 and over', `${SUM} WHERE units >= 4`],
    ['How many orders with units less than 2 or more than 4?', 'COUNT(*) WHERE units < 2 OR units > 4'],
    ['Revenue of order 3', `${SUM} WHERE order_id = 3`],
    ['Total revenue of products containing widget', `${SUM} WHERE product LIKE '%widget%'`],
    ['Total revenue where product does not start with "50%"', `${SUM} WHERE product NOT LIKE '50\\%%'`],
    ['Revenue by region', `${SUM} BY region`],
    ['Orders by region', 'COUNT(*) BY region'],
    ['For each region and product, how many gifts?', "COUNT(*) WHERE is_gift = 'yes' BY region, product"],
    ['Show each product and its average units', 'AVG(units) BY product'],
    ['Bar chart of region vs total revenue', `${SUM} BY region`],
    ['Total revenue for different products', `${SUM} BY product`],
    ['Yearly revenue', `${SUM} BY YEAR(day)`],
    ['Revenue by quarter in 2024', `${SUM} WHERE day >= '2024-01-01' AND day < '2025-01-01' BY QUARTER(day)`],
    ['Total revenue not in 2023', `${SUM} WHERE NOT (day >= '2023-01-01' AND day < '2024-01-01')`],
    ['Total revenue after 2023 and before October 2024', `${SUM} WHERE day >= '2024-01-01' AND day < '2024-10-01'`],
  ])('%s', check(ORDERS, 'orders.csv'));

  test.each([
    ['How many women?', "COUNT(*) WHERE Sex = 'F'"],
    ['How many employees are older than 40?', 'COUNT(*) WHERE Age > 40'],
    ['How many people are aged 41 or younger?', 'COUNT(*) WHERE Age <= 41'],
    ['How many employees below age 30?', 'COUNT(*) WHERE Age < 30'],
    ['How many people over 70 kg?', 'COUNT(*) WHERE "Weight (kg)" > 70'],
    ['How old is the youngest employee?', 'MIN(Age)'],
    ['Average age in IT', "AVG(Age) WHERE dept_name = 'IT'"],
    ['Average age by department', 'AVG(Age) BY dept_name'],
    ['How many employees have a B grade?', "COUNT(*) WHERE Grade = 'B'"],
    ['How many employees have grade B+?', "COUNT(*) WHERE Grade = 'B+'"],
    ['How many employees have grade a?', "COUNT(*) WHERE Grade = 'A'"],
    ['How many employees were hired since 2020?', 'COUNT(*) WHERE hire_year >= 2020'],
    ['How many employees in 2021?', 'COUNT(*) WHERE hire_year = 2021'],
    ['How many employees have an email?', 'COUNT(*) WHERE email IS NOT NULL'],
    ['How many rows have a missing email?', 'COUNT(*) WHERE email IS NULL'],
  ])('%s', check(STAFF, 'employees.csv'));
});

test.each([
  ['Total revenue from premium customers', /^"premium" is no column.*the columns are order_id, .*values such as 'C1'/s],
  ['Total revenue in the Nrth', /nearest values: region = 'North'/],
  ['Total revenue in the US', /^"US" is no column/],
  ['Total revenue in the Northwest', /^"Northwest" is no column/],
  ['Total revenue of small orders', /^"small" is no column/],
  ['Total revenue by size', /^"size" is no column/],
  ['Total revenue by week', /^"week" is no column, and no year/],
  ['Total revenue since Easter', /^"Easter"/],
  ['Total revenue on 03/04/2024', /^"03\/04\/2024"/],
  ['Total revenue on 30 February 2024', /is not in the calendar/],
  ['Total revenue from May 2024 to March 2024', /ends before it begins/],
  ['Total revenue as of March 2024', /could be a period or its end/],
  ['Total revenue in the last week of March', /is a second period/],
  ['Total revenue of gadgets between 1500 and 1600', /could be a number or a year/],
  ['Which region has the highest revenue?', /^"which" asks for something other/],
  ['The region with the highest revenue', /^"highest" picks out rows/],
  ['Is the total revenue above 10?', /^"Is" asks for something other/],
  ['What percentage of orders are paid?', /^"percentage"/],
  ['Top 3 regions by revenue', /^"Top"/],
  ['The lowest and highest revenue', /second figure/],
  ['Total revenue and units', /^"units" has no clear part/],
  ['Average monthly revenue', /needs two steps/],
  ['Total revenue per unit', /asks for a ratio/],
  ['How many customers have more than 2 orders?', /^"more than"/],
  ['How many orders over 10 euros?', /is in euros, and revenue_usd is in/],
  ['Total revenue in the North versus the South', /is a second value for one column/],
  ['Total revenue of gadgets in the North or Red Widgets in the South', /either could bind first/],
  ['How many customers without gifts?', /all the rows of each customer_id/],
  ['How many kinds of order are there?', /needs a column of types/],
  ['How many orders in the North and the South respectively?', /^"respectively"/],
  ['How many customers had more than 5 units in total?', /total of each customer_id/],
  ['The revenue of each order', /^"order"/],
  ['How many orders were sent?', /^"sent"/],
  ['Total unts', /nearest columns: units/],
  ['Total revenue with and without gifts', /^"without"/],
  ['Total revenue of gadgets and paid orders or Will', /either could bind first/],
  ['Total revenue by region, product and status', /one breakdown more/],
  ['List the products', /asks for none of/],
  ['', /asks for none of/],
  [`Total revenue ${'x'.repeat(1000)}`, /the limit is 1,000/],
])('%s is refused', (question, message) => {
  expect(() => inWords(ORDERS, question)).toThrow(message);
});

test('a refusal shows the ways on', () => {
  expect(() => inWords(ORDERS, 'Total revenue of bulk orders')).toThrow(
    expect.objectContaining({ code: 'not_found', hint: expect.stringMatching(/term orders.csv bulk .*--formula/) }),
  );
});

test.each([
  ['Average pay', /^"pay" was read as Salary in thousands$/],
  ['Average body mass index', /was read as BMI$/],
  ['Average wieght', /^"wieght" was read as Weight \(kg\)$/],
  ['How many employees work in Sales?', /^"work" was taken to hold for every row$/],
  ['How many employees have a bonus rate over 8%?', /^bonus_rate was taken to hold fractions of one$/],
  ['How many employees have a BMI over 22 kg?', /^BMI was taken to be in kg$/],
])('the guess in "%s" is a doubt', (question, doubt) => {
  expect(inWords(STAFF, question, { trace: 'employees.csv' })).toMatchObject({
    certain: false,
    doubts: [expect.stringMatching(doubt)],
  });
});

describe('over tickets', () => {
  const TICKETS = documentOf(`id,createdAt,resolvedAt,status,cover,hours,visitors,fee,currency,role,page
1,2024-09-30,2024-10-01,resolved,None,20,3,30,EUR,Manager,/blog/a
2,2024-10-02,2024-10-09,closed,Full,24,3,40,USD,Senior Manager,/shop
3,2024-10-20,,open,None,70,5,50,EUR,Clerk,/blog/b
`);
  const read = (question) => inWords(TICKETS, question, { trace: 'tickets.csv' });

  test.each([
    [
      'How many tickets were resolved last month?',
      "COUNT(*) WHERE resolvedAt >= '2024-10-01' AND resolvedAt < '2024-11-01'",
    ],
    ['How many tickets within 24 hours?', 'COUNT(*) WHERE hours <= 24'],
    ['How many tickets with no cover?', "COUNT(*) WHERE cover = 'None'"],
    ['How many tickets with cover?', "COUNT(*) WHERE cover != 'None'"],
    ['How many tickets with a fee over €35?', "COUNT(*) WHERE fee > 35 AND currency = 'EUR'"],
    ['How many tickets where page starts with /blog?', "COUNT(*) WHERE page LIKE '/blog%'"],
    ['How many tickets where page contains "may" or "shop"?', "COUNT(*) WHERE page LIKE '%may%' OR page LIKE '%shop%'"],
    ['Visitors for /shop', "SUM(visitors) WHERE page = '/shop'"],
    ['Visitors by status', 'SUM(visitors) BY status'],
  ])('%s is read as %s', (question, formula) => {
    expect(read(question)).toMatchObject({ formula, certain: true });
  });

  test.each([
    ['How many tickets were closed in October 2024?', /"closed" was read as what a row is now/],
    ['How many tickets were resolved within 24 hours?', /and not as a verb/],
    ['How many managers?', /and not as 'Senior Manager'/],
    ['How many unique visitors?', /its different numbers were counted/],
    ['How many different covers have over 30 hours?', /each row was tested by itself/],
  ])('%s is in doubt', (question, doubt) => {
    expect(read(question).doubts).toContainEqual(expect.stringMatching(doubt));
  });

  test('"in 24 hours" is not taken for exactly that', () => {
    expect(() => read('How many tickets in 24 hours?')).toThrow('could be exact or a limit');
  });
});

describe('over a table whose rows are counts', () => {
  const DEATHS = documentOf(
    'year,month,weekday,cause,deaths\n2023,12,sun,flu,1\n2024,1,sun,fall,20\n2024,1,mon,flu,300\n2024,10,sun,flu,4000\n',
  );

  test.each([
    ['How many deaths in 2024?', ['3', '4320']],
    ['How many flu cases?', ['3', '4301']],
    ['How many rows?', ['4']],
    ['Total deaths on Sundays', ['4021']],
    ['Total deaths in January', ['320']],
    ['Total deaths last month', ['4000']],
    ['Total deaths this month', ['0']],
    ['Total deaths from December 2023 to March 2024', ['321']],
    [
      'Deaths by cause',
      [
        [
          ['fall', '20'],
          ['flu', '4301'],
        ],
      ],
    ],
  ])('%s', (question, values) => {
    expect(inWords(DEATHS, question, { trace: 'deaths.csv' }).values).toEqual(values);
  });
});

test.each([
  ['id;v\n1;1.234,50\n2;2,50\n', 'How many rows with v over 1.000?', /could be two numbers/],
  ['id,v\n1,$10\n2,€20\n', 'How many rows with v over $15?', /v mixes/],
])('a number is refused where the cells leave it open', (table, question, message) => {
  expect(() => inWords(documentOf(table), question)).toThrow(message);
});

test('months that a column holds by name take a period', () => {
  const document = documentOf('year,month,n\n2023,jun,1\n2024,jun,10\n2024,sep,100\n2024,dec,1000\n');
  const totals = ['in June', 'from June to September', 'in the second half of 2024'].map(
    (period) => inWords(document, `Total n ${period}`).values,
  );
  expect(totals).toEqual([['11'], ['111'], ['1100']]);
});

test('a higher rank is a doubt', () => {
  const { doubts } = inWords(documentOf('name,rank\na,1\nb,7\n'), 'How many are ranked higher than 5?');
  expect(doubts).toEqual([expect.stringContaining('and not of the place')]);
});

test('a number with a scale is not compared with a column that has one', () => {
  expect(() => inWords(STAFF, 'How many rows have a salary over 50k?')).toThrow(/has a scale, and so has Salary/);
});

test('a definition makes a column askable by what it is, and not by what it mentions', () => {
  const plain = documentOf('id,c7\n1,5\n2,6\n');
  const meaning = { column: 'c7', definition: 'Shipping charge after discounts', user_confirmed: 'true' };
  const defined = { ...plain, ...upsert(plain, 'meaning', meaning) };
  expect(() => inWords(plain, 'Total shipping charge')).toThrow('"shipping"');
  expect(inWords(defined, 'Total shipping charges')).toMatchObject({ formula: 'SUM(c7)', certain: true });
  expect(() => inWords(defined, 'Total discounts')).toThrow('"discounts"');
});

test('a name is not linked by the words that only qualify it', () => {
  expect(() => inWords(documentOf('id,price_before_tax\n1,5\n'), 'Total tax')).toThrow('"tax"');
});

test('a value is found in a column that has too many to keep', () => {
  const rows = Array.from({ length: 900 }, (_, row) => `${row},Shop ${row} Ltd.,${row}\n`).join('');
  expect(inWords(documentOf(`id,shop,fee_usd\n${rows}`), 'Total fee of shop 812 ltd').values).toEqual(['812']);
});

test("a cell's quotes stay text in the formula", () => {
  const document = documentOf(`id,"the ""kind""",n\n1,it's') OR ('1,5\n2,other,6\n`);
  expect(inWords(document, `Total n for "it's') OR ('1"`).values).toEqual(['5']);
});
