/* Usage: SEED LOANS DIGITS.  Prices loans and writes their repayment plans. */
#define DECNUMDIGITS 64
#include "../common/driver.h"
#include "dconfig.h"
#include "decNumber.h"

static decContext context;

static decNumber number(unsigned digits, int exponent)
{
  decNumber result;
  decNumberFromUInt32(&result, digits);
  result.exponent = exponent;
  return result;
}

/* Prints VALUE, and reads it back as the next program in a ledger would. */
static void post(decNumber *value)
{
  char text[DECNUMDIGITS + 14];
  decNumberToString(value, text);
  mix_bytes(text, strlen(text));
  decNumberFromString(value, text, &context);
}

static void repay_loan(void)
{
  unsigned months = 12 * (1 + random_below(30));
  decNumber balance = number(100000 + random_below(90000000), -2);
  decNumber rate = number(50 + random_below(1200), -4);
  decNumber one = number(1, 0), cent = number(1, -2), year = number(12, 0);
  decNumber term = number(months, 0), growth, discount, payment, interest, order;

  decNumberDivide(&rate, &rate, &year, &context);
  decNumberAdd(&growth, &one, &rate, &context);
  decNumberPower(&growth, &growth, &term, &context);
  decNumberDivide(&discount, &one, &growth, &context);
  decNumberSubtract(&discount, &one, &discount, &context);
  decNumberMultiply(&payment, &balance, &rate, &context);
  decNumberDivide(&payment, &payment, &discount, &context);
  decNumberQuantize(&payment, &payment, &cent, &context);
  while (months--) {
    decNumberMultiply(&interest, &balance, &rate, &context);
    decNumberQuantize(&interest, &interest, &cent, &context);
    decNumberAdd(&balance, &balance, &interest, &context);
    decNumberCompare(&order, &balance, &payment, &context);
    decNumberSubtract(&balance, &balance,
                      decNumberIsNegative(&order) ? &balance : &payment, &context);
    post(&balance);
  }
  if (random_below(4) == 0) {
    decNumberLn(&rate, &growth, &context);
    post(&rate);
  }
  decNumberSquareRoot(&growth, &growth, &context);
  post(&growth);
}

int main(int argc, char **argv)
{
  require(argc == 4 && atoi(argv[3]) <= DECNUMDIGITS, "usage: SEED LOANS DIGITS");
  seed_random(argv[1]);
  decContextDefault(&context, DEC_INIT_DECIMAL128);
  context.digits = atoi(argv[3]);
  for (int loan = atoi(argv[2]); loan > 0; loan--)
    repay_loan();
  require(!(context.status & DEC_Errors), "arithmetic error");
  report("loans", atoi(argv[2]));
  return 0;
}
