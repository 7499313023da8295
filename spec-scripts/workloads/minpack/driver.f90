! Runs MINPACK's solvers on each problem at each size that follows it: solve PROBLEM SIZE...
module problems
  implicit none
  integer, parameter :: dp = kind(1d0)
  character(16) :: problem
  real(dp), allocatable :: times(:), observed(:)

contains

  ! The steady state of a bent beam, or of a square reactor with a flow through it.
  ! Each unknown is coupled to its neighbours, and has a nonlinear term of its own.
  subroutine equations_and_jacobian(n, x, f, jacobian, rows, flag)
    integer :: n, rows, flag, i, k, j, offsets(4)
    real(dp) :: x(n), f(n), jacobian(rows, *), weights(4), own, slope

    if (problem == 'beam') then
      offsets = [-1, 1, -2, 2]
      weights = [-1.4_dp, -1.4_dp, 0.2_dp, 0.2_dp]
    else
      k = nint(sqrt(real(n)))
      offsets = [-1, 1, -k, k]
      weights = [-0.8_dp, -0.4_dp, -0.6_dp, -0.6_dp]
    end if
    if (flag == 2) jacobian(:n, :n) = 0
    do i = 1, n
      if (problem == 'beam') then
        own = 2.4_dp * x(i) + x(i)**3 - real(i, dp) / n
        slope = 2.4_dp + 3 * x(i)**2
      else
        own = 2.4_dp * x(i) + x(i) * abs(x(i)) - 1 - mod(i, 3)
        slope = 2.4_dp + 2 * abs(x(i))
      end if
      do k = 1, 4
        j = i + offsets(k)
        if (j < 1 .or. j > n) cycle
        own = own + weights(k) * x(j)
        if (flag == 2) jacobian(i, j) = weights(k)
      end do
      if (flag == 2) then
        jacobian(i, i) = slope
      else
        f(i) = own
      end if
    end do
  end subroutine

  subroutine equations(n, x, f, flag)
    integer :: n, flag
    real(dp) :: x(n), f(n), unused(1, 1)

    call equations_and_jacobian(n, x, f, unused, 1, 1)
  end subroutine

  ! A sum of peaks or of smooth steps, each with a height, a place and a sharpness.
  subroutine curve(x, time, level, gradient)
    real(dp), intent(in) :: x(:), time
    real(dp), intent(out) :: level, gradient(:)
    real(dp) :: u, form, slope
    integer :: k

    level = 0
    do k = 1, size(x), 3
      u = (time - x(k + 1)) * x(k + 2)
      if (problem == 'peaks') then
        form = 1 / (1 + u * u)
        slope = -2 * u * form * form
      else
        slope = 1 / (1 + abs(u))**2
        form = u * (1 + abs(u)) * slope
      end if
      level = level + x(k) * form
      gradient(k) = form
      gradient(k + 1) = -x(k) * slope * x(k + 2)
      gradient(k + 2) = x(k) * slope * (time - x(k + 1))
    end do
  end subroutine

  subroutine residuals_and_jacobian(m, n, x, f, jacobian, rows, flag)
    integer :: m, n, rows, flag, i
    real(dp) :: x(n), f(m), jacobian(rows, *), level, gradient(n)

    do i = 1, m
      call curve(x, times(i), level, gradient)
      if (flag == 2) then
        jacobian(i, :n) = gradient
      else
        f(i) = level - observed(i)
      end if
    end do
  end subroutine

  subroutine residuals(m, n, x, f, flag)
    integer :: m, n, flag
    real(dp) :: x(n), f(m), unused(1, 1)

    call residuals_and_jacobian(m, n, x, f, unused, 1, 1)
  end subroutine

  subroutine residuals_or_row(m, n, x, f, row, flag)
    integer :: m, n, flag
    real(dp) :: x(n), f(m), row(n), level

    if (flag == 1) then
      call residuals(m, n, x, f, flag)
    else
      call curve(x, times(flag - 1), level, row)
    end if
  end subroutine
end module

program solve
  use problems
  implicit none
  real(dp), parameter :: tolerance = 1d-9
  integer, parameter :: starts = 6
  character(16) :: word
  integer :: argument, unknowns, start
  integer(8) :: state = 1

  do argument = 1, command_argument_count()
    call get_command_argument(argument, word)
    if (verify(trim(word), '0123456789') /= 0) then
      problem = word
      cycle
    end if
    read (word, *) unknowns
    do start = 1, starts
      if (problem == 'beam' .or. problem == 'reactor') then
        call find_root(unknowns)
      else
        call fit(8 * unknowns, unknowns)
      end if
    end do
  end do

contains

  ! Fills in numbers between -1 and 1.
  subroutine draw(numbers)
    real(dp), intent(out) :: numbers(:)
    integer :: i

    do i = 1, size(numbers)
      state = mod(state * 48271, 2147483647_8)
      numbers(i) = state / 1073741824.0_dp - 1
    end do
  end subroutine

  subroutine report(routine, info, x, f)
    character(*), intent(in) :: routine
    integer, intent(in) :: info
    real(dp), intent(in) :: x(:), f(:)

    print '(2a10, 2i5, 2es24.15)', problem, routine, size(x), info, sum(x), sum(f * f)
  end subroutine

  subroutine find_root(n)
    integer, intent(in) :: n
    real(dp) :: guess(n), x(n), f(n), jacobian(n, n), work(n * (3 * n + 13))
    integer :: info

    call draw(guess)
    x = start * guess
    call hybrd1(equations, n, x, f, tolerance, info, work, size(work))
    call report('hybrd', info, x, f)
    x = -start * guess
    call hybrj1(equations_and_jacobian, n, x, f, jacobian, n, tolerance, info, work, size(work))
    call report('hybrj', info, x, f)
  end subroutine

  subroutine fit(m, n)
    integer, intent(in) :: m, n
    real(dp) :: truth(n), guess(n), x(n), f(m), jacobian(m, n), work(m * n + 5 * n + m)
    integer :: i, info, pivots(n)

    call draw(x)
    truth = 0.3_dp * x + [(2.0_dp, real(i, dp), 4.0_dp, i = 1, n / 3)]
    times = [(0.5_dp + i * (n / 3.0_dp) / m, i = 1, m)]
    call draw(f)
    observed = f / 50
    do i = 1, m
      call curve(truth, times(i), f(i), x)
    end do
    observed = observed + f
    call draw(x)
    guess = truth + 0.04_dp * start * x

    x = guess
    call lmder1(residuals_and_jacobian, m, n, x, f, jacobian, m, tolerance, info, pivots, &
                work, size(work))
    call report('lmder', info, x, f)
    x = guess
    call lmdif1(residuals, m, n, x, f, tolerance, info, pivots, work, size(work))
    call report('lmdif', info, x, f)
    x = guess
    call lmstr1(residuals_or_row, m, n, x, f, jacobian, m, tolerance, info, pivots, &
                work, size(work))
    call report('lmstr', info, x, f)
  end subroutine
end program
