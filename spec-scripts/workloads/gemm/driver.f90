! Usage: M N K PASSES.  Multiplies real and complex matrices in every
! combination of transposes, with the reference BLAS.
program driver
  implicit none
  character, parameter :: forms(3) = ['N', 'T', 'C']
  integer :: m, n, k, side, pass, i, j
  real(8), allocatable :: a(:, :), b(:, :), c(:, :)
  real(4), allocatable :: sa(:, :), sb(:, :), sc(:, :)
  complex(8), allocatable :: za(:, :), zb(:, :), zc(:, :)

  m = argument(1)
  n = argument(2)
  k = argument(3)
  side = max(m, n, k)
  allocate (a(side, side), b(side, side))
  do j = 1, side
    do i = 1, side
      a(i, j) = mod(i * 37 + j * m, 101) / 101d0 - 0.4d0
      b(i, j) = mod(i * n + j * 53, 103) / 103d0 - 0.6d0
    end do
  end do
  c = a
  sa = real(a)
  sb = real(b)
  sc = sa
  za = cmplx(a, b, 8)
  zb = cmplx(b, -a, 8)
  zc = za

  do pass = 1, argument(4)
    do i = 1, 3
      do j = 1, 3
        call dgemm(forms(i), forms(j), m, n, k, 0.5d0, a, side, b, side, 0.25d0, c, side)
        call sgemm(forms(i), forms(j), m, n, k, 2.0, sa, side, sb, side, 0.5, sc, side)
        call zgemm(forms(i), forms(j), m, n, k, (0.5d0, 1d0), za, side, zb, side, &
                   (0.25d0, 0d0), zc, side)
      end do
    end do
    print '(4es20.10)', sum(c), sum(sc), sum(zc)
  end do

contains

  integer function argument(position)
    integer, intent(in) :: position
    character(16) :: text
    call get_command_argument(position, text)
    read (text, *) argument
  end function argument

end program driver
