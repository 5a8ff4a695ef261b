/* Reads a count and that many bookings. Prints a statement line for each, and then a summary of the accounts. */
#include <stdio.h>
enum { DEPOSIT, WITHDRAWAL, INTEREST, FEE, ACCOUNTS = 50 };
typedef struct { double balance; long bookings; double lowest; } Account;
static Account accounts[ACCOUNTS];
static const char *kind_names[] = {"deposit", "withdrawal", "interest", "fee"};
static double change_of(long kind, double amount, Account *account) {
    switch (kind) {
        case DEPOSIT: return amount;
        case WITHDRAWAL: return -amount;
        case INTEREST: return account->balance * amount / 1000000;
        default: return -2.5;
    }
}
static void book(double change, Account *account) {
    account->balance += change;
    account->bookings++;
    if (account->balance < account->lowest) account->lowest = account->balance;
}
int main(void) {
    long count, number, kind;
    double amount;
    if (scanf("%ld", &count) != 1) return 1;
    for (long line = 1; line <= count; line++) {
        if (scanf("%ld %ld %lf", &number, &kind, &amount) != 3) return 1;
        Account *account = accounts + number;
        double change = change_of(kind, amount, account);
        book(change, account);
        printf("%7ld  %04lx  %-10s %+10.2f %12.2f", line, number, kind_names[kind], change, account->balance);
        puts(account->balance < 0 ? " overdrawn" : "");
    }
    for (int i = 0; i < ACCOUNTS; i++) printf("%d %ld %f %g\n", i, accounts[i].bookings, accounts[i].lowest, accounts[i].balance);
}
