// What the core's functions return.
#ifndef TH_BASE_STATUS_H
#define TH_BASE_STATUS_H

// The numbers are stable: new codes go at the end.
typedef enum {
    TH_OK,
    TH_STOPPED,        // one of the caller's handlers asked to stop
    TH_BAD_CHARACTER,  // no token starts with this character
    TH_TOKEN_TOO_LONG, // a token with its lookahead is longer than the token buffer
    TH_SYNTAX_ERROR,   // the grammar allows no such token here
    TH_TOO_DEEP,       // the input nests deeper than the parser's stack
    TH_BAD_TABLES,     // tables are damaged, or of a version that this core does not know
    TH_NO_MEMORY,      // the arena is full
    TH_CONTEXT_ERROR,  // a program breaks a rule about names, constants or where a command stands
    TH_BAD_CODE,       // stack code is malformed, or the verifier refuses it
    TH_RUN_ERROR,      // a program stopped with a run-time error
    TH_INTERRUPTED,    // a run was stopped from outside
    TH_PAUSED,         // a run can go on with th_instance_resume
    TH_BUSY,           // a call is in progress or paused, or a unit is open
    TH_BAD_MODULE,     // a module is damaged, cut short, or of a newer version
    TH_BAD_IMPORT,     // a built-in that a module needs is missing, or has another signature
    TH_BAD_CALL,       // the API was given a wrong handle, name or argument, or called out of turn
    TH_BAD_VALUE,      // a token's value overflows, or is out of its range
} th_status;

#endif
