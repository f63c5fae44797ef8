! Twiddle's Fortran 2003 declarations for the interface of FFTW 3, in double and single precision. MIT licence.
! Include this after "use, intrinsic :: iso_c_binding". Give the lengths of an array in reverse order, as C sees them.

  integer, parameter :: C_FFTW_R2R_KIND = C_INT

  integer(C_INT), parameter :: FFTW_FORWARD = -1, FFTW_BACKWARD = 1
  real(C_DOUBLE), parameter :: FFTW_NO_TIMELIMIT = -1

  integer(C_INT), parameter :: FFTW_MEASURE = 0, FFTW_EXHAUSTIVE = 2**3, FFTW_PATIENT = 2**5, FFTW_ESTIMATE = 2**6
  integer(C_INT), parameter :: FFTW_WISDOM_ONLY = 2**21
  integer(C_INT), parameter :: FFTW_DESTROY_INPUT = 2**0, FFTW_UNALIGNED = 2**1, FFTW_CONSERVE_MEMORY = 2**2
  integer(C_INT), parameter :: FFTW_PRESERVE_INPUT = 2**4

  integer(C_FFTW_R2R_KIND), parameter :: FFTW_R2HC = 0, FFTW_HC2R = 1, FFTW_DHT = 2
  integer(C_FFTW_R2R_KIND), parameter :: FFTW_REDFT00 = 3, FFTW_REDFT01 = 4, FFTW_REDFT10 = 5, FFTW_REDFT11 = 6
  integer(C_FFTW_R2R_KIND), parameter :: FFTW_RODFT00 = 7, FFTW_RODFT01 = 8, FFTW_RODFT10 = 9, FFTW_RODFT11 = 10
