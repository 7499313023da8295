! A product whose operand changes on a rare path, and a quotient that may trap.
! { dg-options "-fno-inline -fno-ipa-cp" }
program main
  implicit none
  integer, parameter :: n = 200
  logical :: often(n), rarely(n), ref
  integer :: i, digest

  ref = command_argument_count() > 0
  often = [(mod(i, 10) /= 0 .neqv. ref, i = 1, n)]
  rarely = [(mod(i, 100) == 0 .neqv. ref, i = 1, n)]
  digest = 0
  do i = 1, 200
    digest = ieor(digest, kernel(i, i + 3, often, rarely))
  end do
  print *, digest, kernel(1, 0, often .and. .false., rarely)

contains

  integer function kernel(a, b, often, rarely) result(s)
    integer, value :: a, b
    logical, intent(in) :: often(:), rarely(:)
    integer :: i

    s = 0
    do i = 1, size(often)
      if (often(i)) then
        s = ieor(s + i, a * b) ! { dg-optimized {r\d+\*r} speculative }
        s = ieor(s + i, a / b) ! { dg-missed {r\d+/r.*may trap} speculative }
      end if
      if (rarely(i)) a = mod(s, 1000)
    end do
  end function
end program
