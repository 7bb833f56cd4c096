// The signals by which a user or a shell ends the tool.
#ifndef SUPPORT_SIGNALS_H
#define SUPPORT_SIGNALS_H

// Gives each of them this handler, unless the tool was started with it ignored, as by nohup.
void catch_ending_signals(void (*handler)(int number));

#endif
