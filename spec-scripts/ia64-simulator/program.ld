/* One segment, at an address that an x86-64 process can map. */
ENTRY(_start)
PHDRS { all PT_LOAD; }
SECTIONS {
  . = 0x10000000;
  .text : { *(.text .text.*) } :all
  .runtime : { *(.runtime) }
  .rodata : { *(.rodata .rodata.*) }
  .opd : { *(.opd) }
  .data : { *(.data .data.*) }
  /* There is one thread, so its variables are used where they lie. */
  .tdata : { *(.tdata .tdata.* .tbss .tbss.*) }
  . = ADDR(.tdata) + SIZEOF(.tdata);
  __thread_pointer = ADDR(.tdata) - MAX(16, ALIGNOF(.tdata));
  /* These three lie within reach of the global pointer. */
  .got : { *(.got) }
  .sdata : { *(.sdata .sdata.*) }
  .sbss : { *(.sbss .sbss.* .scommon) }
  .bss : { *(.bss .bss.* COMMON) }
  /DISCARD/ : { *(.IA_64.unwind*) }
}
