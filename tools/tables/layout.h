// What --optimize chooses between.
#ifndef TABLES_LAYOUT_H
#define TABLES_LAYOUT_H

#define TABLE_LAYOUT_CHOICES "speed|size"
#define PARSER_LAYOUT_CHOICES TABLE_LAYOUT_CHOICES "|code"
typedef enum { LAYOUT_SPEED, LAYOUT_SIZE, LAYOUT_CODE } table_layout;

#endif
