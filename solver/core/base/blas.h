/* The threads of the BLAS that comes with a loaded library. */
#pragma once

/* `library` is from dlopen. */
void blas_adopt(void *library);

/* A threaded BLAS would sum in an order that depends on the machine, and take cores from other jobs. Between
 * these two calls OpenBLAS uses one thread; after them it has the host's setting again. */
void blas_begin_serial(void);
void blas_end_serial(void);
