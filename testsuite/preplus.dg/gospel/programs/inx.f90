subroutine columns(a, b)
  real a(20, 30), b(20, 30)
  do i = 1, 20 ! applies
    do j = 1, 30
      a(i, j) = a(i, j) + b(i, j) * i
    end do
  end do
end

subroutine skewed(a)
  real a(20, 30)
  do i = 2, 20 ! forbidden
    do j = 1, 29
      a(i, j) = a(i - 1, j + 1) + j
    end do
  end do
end

program main
  real a(20, 30), b(20, 30)
  a = 1
  b = reshape([(k, k = 1, 600)], [20, 30])
  call columns(a, b)
  call skewed(a)
  print *, sum(a * b)
end
