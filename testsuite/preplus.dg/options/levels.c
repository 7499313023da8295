/* The pass runs where stock GCC's would: with -fgcse, in code optimised for speed.  */
/* { dg-final { scan-stats first {removed > 30000} } speculative speculative:-O3 } */
/* { dg-final { scan-stats first {removed > 30000} } speculative:-O1:-fgcse } */
/* { dg-final { scan-stats first {removed > 30000} } speculative:-fPIC } */
/* { dg-final { no-stats first } all:-O3:-fno-gcse } */
/* { dg-final { no-stats untrained } safe } */
/* { dg-final { same-as-stock } safe:-fno-gcse safe:-Os all:-O0 off } */
/* { dg-final { scan-stats first {.profile == "measured"} } safe:-O3 } */
#include "../inputs/loops.c"
