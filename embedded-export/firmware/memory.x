/* The budget. A program that outgrows the flash does not link. The stack grows down from the top
   of the RAM, and nothing lies below it. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 128000
  RAM   : ORIGIN = 0x20000000, LENGTH = 32000
}
