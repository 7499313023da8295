! Loop nests of the kind in numerical libraries, for the study of interactions.

! Two sweeps over a grid, each a nest of its own.
subroutine relax(u, v, r)
  real u(64, 48), v(64, 48), r(64, 48)
  do j = 2, 47
    do i = 2, 63
      v(i, j) = (u(i - 1, j) + u(i + 1, j) + u(i, j - 1) + u(i, j + 1)) / 4
    end do
  end do
  do j = 2, 47
    do i = 2, 63
      r(i, j) = v(i, j) - u(i, j)
    end do
  end do
end

! The outer loop is tight round one inner loop only when the two are fused.
subroutine rows(a, b, c)
  real a(40, 40), b(40, 40), c(40, 40)
  do i = 1, 40
    do j = 1, 40
      a(i, j) = a(i, j) + b(i, j)
    end do
    do j = 1, 40
      c(i, j) = a(i, j) * b(i, j)
    end do
  end do
end

! An invariant statement parts the two loops.
subroutine scale(a, alpha)
  real a(1600), alpha
  do i = 1, 40
    t = alpha * alpha
    do j = 0, 39
      a(i + 40 * j) = a(i + 40 * j) * t
    end do
  end do
end

! The load of x(i) can leave the inner loop alone, and then parts the two.
subroutine outer_product(a, x, y)
  real a(40, 40), x(40), y(40)
  do i = 1, 40
    do j = 1, 40
      a(i, j) = x(i) * y(j)
    end do
  end do
end

subroutine multiply(a, b, c)
  real a(40, 40), b(40, 40), c(40, 40)
  do i = 1, 40
    do j = 1, 40
      do k = 1, 40
        c(i, j) = c(i, j) + a(i, k) * b(k, j)
      end do
    end do
  end do
end

subroutine cube(a)
  real a(12, 12, 12)
  do i = 1, 12
    do j = 1, 12
      do k = 1, 12
        a(i, j, k) = a(i, j, k) + 1
      end do
    end do
  end do
end

! Gaussian elimination, whose bounds are triangular.
subroutine eliminate(a)
  real a(40, 40)
  do k = 1, 39
    do i = k + 1, 40
      a(i, k) = a(i, k) / a(k, k)
    end do
    do j = k + 1, 40
      do i = k + 1, 40
        a(i, j) = a(i, j) - a(i, k) * a(k, j)
      end do
    end do
  end do
end

subroutine wavefront(a)
  real a(40, 40)
  do i = 2, 40
    do j = 1, 39
      a(i, j) = (a(i, j) + a(i - 1, j + 1)) / 2
    end do
  end do
end

! The length is a constant only after propagation and folding.
subroutine halves(x, y)
  real x(200), y(200)
  m = 100
  n = m * 2
  do i = 1, m
    x(i) = x(i) + y(i + m)
  end do
  do i = 1, n
    y(i) = y(i) * 2
  end do
end

subroutine axpy(x, y, mode)
  real x(100), y(100)
  integer, value :: mode
  do i = 1, 100
    if (mode > 0) then
      y(i) = y(i) + x(i)
    else
      y(i) = y(i) - x(i)
    end if
  end do
end
