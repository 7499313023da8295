! Runs LAPACK's main solvers on matrices of each given order: solve random|models ORDER...
! The models are a convected flow, a covariance kernel, a wave and a fit of cosines.
program solve
  implicit none
  integer, parameter :: dp = kind(1d0)
  character(16) :: family, word
  integer :: argument, n, info, room, seed(4) = [1, 2, 3, 5]
  integer, allocatable :: pivots(:)
  real(dp), allocatable :: general(:, :), definite(:, :), tall(:, :), sides(:, :), work(:)
  complex(dp), allocatable :: wave(:, :)

  call get_command_argument(1, family)
  do argument = 2, command_argument_count()
    call get_command_argument(argument, word)
    read (word, *) n
    room = 100 * n + 5000
    allocate (general(n, n), definite(n, n), wave(n, n), tall(2 * n, n), sides(2 * n, n / 4))
    allocate (pivots(n), work(room))
    call dlarnv(2, seed, size(sides), sides)
    if (family == 'random') then
      call random_matrices
    else
      call model_matrices
    end if
    call linear_systems
    call least_squares
    call eigenvalues
    call complex_problems
    deallocate (general, definite, wave, tall, sides, pivots, work)
  end do

contains

  subroutine random_matrices
    integer :: i

    call dlarnv(2, seed, size(general), general)
    call dlarnv(2, seed, size(tall), tall)
    definite = general + transpose(general)
    wave = cmplx(general, tall(:n, :), dp)
    do i = 1, n
      definite(i, i) = definite(i, i) + n
    end do
  end subroutine

  subroutine model_matrices
    integer :: i, j
    real(dp) :: gap

    do j = 1, n
      do i = 1, n
        gap = abs(i - j)
        general(i, j) = merge(1.2_dp, -0.7_dp, i > j) / (1 + gap)**2 + sin(0.1_dp * i * j) / 20
        definite(i, j) = exp(-gap / 9) * (1 + real(i, dp) / n) * (1 + real(j, dp) / n)
        wave(i, j) = exp(cmplx(0, 0.8_dp * gap + 0.01_dp * i, dp)) / (0.5_dp + gap)
      end do
      general(j, j) = 2 + real(j, dp) / n
      tall(:, j) = [(cos((j - 1) * 3.1_dp * (real(i, dp) / (2 * n))**1.1_dp), i = 1, 2 * n)]
    end do
  end subroutine

  subroutine report(routine, figure)
    character(*), intent(in) :: routine
    real(dp), intent(in) :: figure

    if (info /= 0) error stop 'a solver failed'
    print '(a8, i5, es24.15)', routine, n, figure
  end subroutine

  subroutine linear_systems
    real(dp) :: a(n, n), b(n, n / 4), condition
    integer :: integers(n)

    a = general
    b = sides(:n, :)
    call dgesv(n, n / 4, a, n, pivots, b, n, info)
    call report('dgesv', sum(abs(b)))
    call dgecon('1', n, a, n, maxval(sum(abs(general), 1)), condition, work, integers, info)
    call report('dgecon', condition)
    call dgetri(n, a, n, pivots, work, room, info)
    call report('dgetri', sum(abs(a)))
    a = definite
    call dposv('L', n, n / 4, a, n, b, n, info)
    call report('dposv', sum(abs(b)))
    a = general
    call dsysv('U', n, n / 4, a, n, pivots, b, n, work, room, info)
    call report('dsysv', sum(abs(b)))
  end subroutine

  subroutine least_squares
    real(dp) :: a(2 * n, n), b(2 * n, n / 4), u(2 * n, n), vt(n, n), values(n)

    a = tall
    b = sides
    call dgels('N', 2 * n, n, n / 4, a, 2 * n, b, 2 * n, work, room, info)
    call report('dgels', sum(abs(b)))
    a = tall
    pivots = 0
    call dgeqp3(2 * n, n, a, 2 * n, pivots, values, work, room, info)
    call report('dgeqp3', sum(abs(a)))
    a = tall
    call dgesvd('S', 'S', 2 * n, n, a, 2 * n, values, u, 2 * n, vt, n, work, room, info)
    call report('dgesvd', sum(values) + sum(abs(u)) + sum(abs(vt)))
  end subroutine

  subroutine eigenvalues
    real(dp) :: a(n, n), vectors(n, n), unused(1, 1), re(n), im(n)

    a = definite
    call dsyev('V', 'L', n, a, n, re, work, room, info)
    call report('dsyev', re(n) + sum(abs(a)))
    a = general
    call dgeev('N', 'V', n, a, n, re, im, unused, 1, vectors, n, work, room, info)
    call report('dgeev', sum(hypot(re, im)) + sum(abs(vectors)))
  end subroutine

  subroutine complex_problems
    complex(dp) :: a(n, n), b(n, n / 4), scratch(64 * n)
    real(dp) :: values(n)

    a = wave
    b = sides(:n, :)
    call zgesv(n, n / 4, a, n, pivots, b, n, info)
    call report('zgesv', sum(abs(b)))
    a = wave + conjg(transpose(wave))
    call zheev('V', 'U', n, a, n, values, scratch, size(scratch), work, info)
    call report('zheev', values(n) + sum(abs(real(a))))
  end subroutine
end program
