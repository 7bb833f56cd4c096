// Prints a letter from each kind of constructor, in the order in which they must run.
#include "board.h"

struct letter {
    explicit letter(char given) : name(given) { board_send(name); }
    virtual void repeat() const { board_send(name); }
    ~letter() { board_send('~'); }
    char name;
};

static volatile float half = 0.5F;

letter plain('d');
letter later __attribute__((init_priority(1000)))('c');
letter earlier __attribute__((init_priority(200)))(half * 2 == 1 ? 'b' : '?');

static void first() { board_send('a'); }
__attribute__((section(".preinit_array"), used)) static void (*const before_all)() = first;

int main() {
    static letter local('e');
    plain.repeat();
    board_send('\n');
    return 0;
}
