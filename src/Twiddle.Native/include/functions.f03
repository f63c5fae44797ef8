
  type, bind(C) :: fftw_iodim
    integer(C_INT) :: n, is, os
  end type

  type, bind(C) :: fftw_iodim64
    integer(C_INTPTR_T) :: n, is, os
  end type

  interface
    type(C_PTR) function fftw_plan_dft_1d(n, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: n, sign, flags
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_dft_2d(n0, n1, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, sign, flags
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_dft_3d(n0, n1, n2, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, n2, sign, flags
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_dft(rank, n, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: rank, sign, flags
      integer(C_INT), intent(in) :: n(*)
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_many_dft( &
        rank, n, howmany, in, inembed, istride, idist, out, onembed, ostride, odist, sign, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany, istride, idist, ostride, odist, sign, flags
      integer(C_INT), intent(in) :: n(*), inembed(*), onembed(*)
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_guru_dft(rank, dims, howmany_rank, howmany_dims, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, sign, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_guru_split_dft( &
        rank, dims, howmany_rank, howmany_dims, ri, ii, ro, io, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: ri(*), ii(*), ro(*), io(*)
    end function

    type(C_PTR) function fftw_plan_guru64_dft(rank, dims, howmany_rank, howmany_dims, in, out, sign, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, sign, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end function

    type(C_PTR) function fftw_plan_guru64_split_dft( &
        rank, dims, howmany_rank, howmany_dims, ri, ii, ro, io, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: ri(*), ii(*), ro(*), io(*)
    end function

    subroutine fftw_execute_dft(p, in, out) bind(C)
      import
      type(C_PTR), value :: p
      complex(WORKING_COMPLEX) :: in(*), out(*)
    end subroutine

    subroutine fftw_execute_split_dft(p, ri, ii, ro, io) bind(C)
      import
      type(C_PTR), value :: p
      real(WORKING) :: ri(*), ii(*), ro(*), io(*)
    end subroutine

    type(C_PTR) function fftw_plan_dft_r2c_1d(n, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n, flags
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_r2c_2d(n0, n1, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, flags
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_r2c_3d(n0, n1, n2, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, n2, flags
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_r2c(rank, n, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, flags
      integer(C_INT), intent(in) :: n(*)
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_many_dft_r2c( &
        rank, n, howmany, in, inembed, istride, idist, out, onembed, ostride, odist, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany, istride, idist, ostride, odist, flags
      integer(C_INT), intent(in) :: n(*), inembed(*), onembed(*)
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru_dft_r2c(rank, dims, howmany_rank, howmany_dims, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru_split_dft_r2c( &
        rank, dims, howmany_rank, howmany_dims, in, ro, io, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*), ro(*), io(*)
    end function

    type(C_PTR) function fftw_plan_guru64_dft_r2c(rank, dims, howmany_rank, howmany_dims, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru64_split_dft_r2c( &
        rank, dims, howmany_rank, howmany_dims, in, ro, io, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*), ro(*), io(*)
    end function

    subroutine fftw_execute_dft_r2c(p, in, out) bind(C)
      import
      type(C_PTR), value :: p
      real(WORKING) :: in(*)
      complex(WORKING_COMPLEX) :: out(*)
    end subroutine

    subroutine fftw_execute_split_dft_r2c(p, in, ro, io) bind(C)
      import
      type(C_PTR), value :: p
      real(WORKING) :: in(*), ro(*), io(*)
    end subroutine

    type(C_PTR) function fftw_plan_dft_c2r_1d(n, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n, flags
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_c2r_2d(n0, n1, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, flags
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_c2r_3d(n0, n1, n2, in, out, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, n2, flags
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_dft_c2r(rank, n, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, flags
      integer(C_INT), intent(in) :: n(*)
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_many_dft_c2r( &
        rank, n, howmany, in, inembed, istride, idist, out, onembed, ostride, odist, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany, istride, idist, ostride, odist, flags
      integer(C_INT), intent(in) :: n(*), inembed(*), onembed(*)
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru_dft_c2r(rank, dims, howmany_rank, howmany_dims, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru_split_dft_c2r( &
        rank, dims, howmany_rank, howmany_dims, ri, ii, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: ri(*), ii(*), out(*)
    end function

    type(C_PTR) function fftw_plan_guru64_dft_c2r(rank, dims, howmany_rank, howmany_dims, in, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end function

    type(C_PTR) function fftw_plan_guru64_split_dft_c2r( &
        rank, dims, howmany_rank, howmany_dims, ri, ii, out, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: ri(*), ii(*), out(*)
    end function

    subroutine fftw_execute_dft_c2r(p, in, out) bind(C)
      import
      type(C_PTR), value :: p
      complex(WORKING_COMPLEX) :: in(*)
      real(WORKING) :: out(*)
    end subroutine

    subroutine fftw_execute_split_dft_c2r(p, ri, ii, out) bind(C)
      import
      type(C_PTR), value :: p
      real(WORKING) :: ri(*), ii(*), out(*)
    end subroutine

    type(C_PTR) function fftw_plan_r2r_1d(n, in, out, kind, flags) bind(C)
      import
      integer(C_INT), value :: n, flags
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), value :: kind
    end function

    type(C_PTR) function fftw_plan_r2r_2d(n0, n1, in, out, kind0, kind1, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, flags
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), value :: kind0, kind1
    end function

    type(C_PTR) function fftw_plan_r2r_3d(n0, n1, n2, in, out, kind0, kind1, kind2, flags) bind(C)
      import
      integer(C_INT), value :: n0, n1, n2, flags
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), value :: kind0, kind1, kind2
    end function

    type(C_PTR) function fftw_plan_r2r(rank, n, in, out, kind, flags) bind(C)
      import
      integer(C_INT), value :: rank, flags
      integer(C_INT), intent(in) :: n(*)
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), intent(in) :: kind(*)
    end function

    type(C_PTR) function fftw_plan_many_r2r( &
        rank, n, howmany, in, inembed, istride, idist, out, onembed, ostride, odist, kind, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany, istride, idist, ostride, odist, flags
      integer(C_INT), intent(in) :: n(*), inembed(*), onembed(*)
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), intent(in) :: kind(*)
    end function

    type(C_PTR) function fftw_plan_guru_r2r(rank, dims, howmany_rank, howmany_dims, in, out, kind, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), intent(in) :: kind(*)
    end function

    type(C_PTR) function fftw_plan_guru64_r2r(rank, dims, howmany_rank, howmany_dims, in, out, kind, flags) bind(C)
      import
      integer(C_INT), value :: rank, howmany_rank, flags
      type(fftw_iodim64), intent(in) :: dims(*), howmany_dims(*)
      real(WORKING) :: in(*), out(*)
      integer(C_FFTW_R2R_KIND), intent(in) :: kind(*)
    end function

    subroutine fftw_execute_r2r(p, in, out) bind(C)
      import
      type(C_PTR), value :: p
      real(WORKING) :: in(*), out(*)
    end subroutine

    subroutine fftw_destroy_plan(p) bind(C)
      import
      type(C_PTR), value :: p
    end subroutine

    subroutine fftw_cleanup() bind(C)
      import
    end subroutine

    subroutine fftw_set_timelimit(t) bind(C)
      import
      real(C_DOUBLE), value :: t
    end subroutine

    real(C_DOUBLE) function fftw_cost(p) bind(C)
      import
      type(C_PTR), value :: p
    end function

    real(C_DOUBLE) function fftw_estimate_cost(p) bind(C)
      import
      type(C_PTR), value :: p
    end function

    subroutine fftw_flops(p, add, mul, fma) bind(C)
      import
      type(C_PTR), value :: p
      real(C_DOUBLE), intent(out) :: add, mul, fma
    end subroutine

    subroutine fftw_print_plan(p) bind(C)
      import
      type(C_PTR), value :: p
    end subroutine

    subroutine fftw_fprint_plan(p, output_file) bind(C)
      import
      type(C_PTR), value :: p, output_file
    end subroutine

    type(C_PTR) function fftw_sprint_plan(p) bind(C)
      import
      type(C_PTR), value :: p
    end function

    type(C_PTR) function fftw_malloc(n) bind(C)
      import
      integer(C_SIZE_T), value :: n
    end function

    type(C_PTR) function fftw_alloc_real(n) bind(C)
      import
      integer(C_SIZE_T), value :: n
    end function

    type(C_PTR) function fftw_alloc_complex(n) bind(C)
      import
      integer(C_SIZE_T), value :: n
    end function

    subroutine fftw_free(p) bind(C)
      import
      type(C_PTR), value :: p
    end subroutine

    integer(C_INT) function fftw_alignment_of(p) bind(C)
      import
      real(WORKING) :: p(*)
    end function

    integer(C_INT) function fftw_init_threads() bind(C)
      import
    end function

    subroutine fftw_plan_with_nthreads(nthreads) bind(C)
      import
      integer(C_INT), value :: nthreads
    end subroutine

    integer(C_INT) function fftw_planner_nthreads() bind(C)
      import
    end function

    subroutine fftw_cleanup_threads() bind(C)
      import
    end subroutine

    subroutine fftw_make_planner_thread_safe() bind(C)
      import
    end subroutine

    subroutine fftw_threads_set_callback(parallel_loop, data) bind(C)
      import
      type(C_FUNPTR), value :: parallel_loop
      type(C_PTR), value :: data
    end subroutine

    integer(C_INT) function fftw_export_wisdom_to_filename(filename) bind(C)
      import
      character(C_CHAR), intent(in) :: filename(*)
    end function

    subroutine fftw_export_wisdom_to_file(output_file) bind(C)
      import
      type(C_PTR), value :: output_file
    end subroutine

    type(C_PTR) function fftw_export_wisdom_to_string() bind(C)
      import
    end function

    subroutine fftw_export_wisdom(write_char, data) bind(C)
      import
      type(C_FUNPTR), value :: write_char
      type(C_PTR), value :: data
    end subroutine

    integer(C_INT) function fftw_import_system_wisdom() bind(C)
      import
    end function

    integer(C_INT) function fftw_import_wisdom_from_filename(filename) bind(C)
      import
      character(C_CHAR), intent(in) :: filename(*)
    end function

    integer(C_INT) function fftw_import_wisdom_from_file(input_file) bind(C)
      import
      type(C_PTR), value :: input_file
    end function

    integer(C_INT) function fftw_import_wisdom_from_string(input_string) bind(C)
      import
      character(C_CHAR), intent(in) :: input_string(*)
    end function

    integer(C_INT) function fftw_import_wisdom(read_char, data) bind(C)
      import
      type(C_FUNPTR), value :: read_char
      type(C_PTR), value :: data
    end function

    subroutine fftw_forget_wisdom() bind(C)
      import
    end subroutine
  end interface
