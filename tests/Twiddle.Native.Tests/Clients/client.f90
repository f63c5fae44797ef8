! A Fortran 2003 program as FFTW's manual would have it: a real array of two axes, a cosine transform, and wisdom.
program client
  use, intrinsic :: iso_c_binding
  implicit none
  include 'fftw3.f03'

  integer, parameter :: rows = 12, columns = 5
  real(C_DOUBLE), parameter :: pi = 4 * atan(1d0)
  real(C_DOUBLE) :: wave(rows, columns)
  complex(C_DOUBLE_COMPLEX), pointer :: bins(:, :)
  real(C_FLOAT) :: ramp(4), cosines(4)
  type(C_PTR) :: plan, memory
  integer :: i, j

  memory = fftw_alloc_complex(int((rows / 2 + 1) * columns, C_SIZE_T))
  call c_f_pointer(memory, bins, [rows / 2 + 1, columns])
  plan = fftw_plan_dft_r2c_2d(columns, rows, wave, bins, ior(FFTW_MEASURE, FFTW_DESTROY_INPUT))
  forall (i = 1:rows, j = 1:columns) wave(i, j) = cos(2 * pi * (2d0 * (i - 1) / rows + 3d0 * (j - 1) / columns))
  call fftw_execute_dft_r2c(plan, wave, bins)
  bins(3, 4) = bins(3, 4) - rows * columns / 2
  if (.not. sum(abs(bins)) < 1d-11) stop 1
  call fftw_destroy_plan(plan)
  call fftw_free(memory)

  plan = fftwf_plan_guru_r2r(1, [fftwf_iodim(4, 1, 1)], 0, [fftwf_iodim ::], ramp, cosines, &
    [FFTW_REDFT10], FFTW_ESTIMATE)
  ramp = [1, 2, 3, 4]
  call fftwf_execute_r2r(plan, ramp, cosines)
  if (.not. sum(abs(cosines - [20.0, -6.308644, 0.0, -0.448342])) < 1e-5) stop 2
  call fftwf_destroy_plan(plan)

  if (fftw_export_wisdom_to_filename(C_CHAR_'fortran.wisdom' // C_NULL_CHAR) == 0) stop 3
end program
