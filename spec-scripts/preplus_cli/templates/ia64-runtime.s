// What a program needs around it in the simulator, which starts it with the arguments of
// main in r32 to r34, and runs a function of the C library in place of each break.

	.section {{ section }}, "ax", @progbits
	.global _start
_start:
	alloc r2 = ar.pfs, 3, 0, 3, 0
.Lhere:
	{ .mii
	nop.m 0
	mov r2 = ip
	nop.i 0
	}
	movl r1 = @gprel(.Lhere)
	sub r1 = r2, r1
	movl r13 = __thread_pointer
	movl r35 = {{ streams[0] }}
	br.call.sptk b0 = __preplus_streams
	mov r35 = r32
	mov r36 = r33
	mov r37 = r34
	br.call.sptk b0 = main
	mov r35 = r8
	br.call.sptk b0 = exit

{% for name in functions %}
	.global {{ name }}#
	.type {{ name }}#, @function
{{ name }}:
	{ .mib
	break.m 0
	nop.i 0
	br.ret.sptk b0
	}
{% endfor %}

	.data
	.align 8
{% for name in streams %}
	.global {{ name }}
{{ name }}:
	data8 0
{% endfor %}
