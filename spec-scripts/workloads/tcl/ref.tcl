# A stack machine, shortest paths, templates, the queens puzzle, LZW and digits of e.
namespace eval random {
    variable state 2024
    proc below {n} {
        variable state
        set state [expr {$state * 48271 % 2147483647}]
        expr {$state % $n}
    }
    proc of {choices} {lindex $choices [below [llength $choices]]}
}

oo::class create Machine {
    variable stack
    constructor {} {set stack {}}
    method push {value} {lappend stack $value}
    method pop {} {
        set top [lindex $stack end]
        set stack [lreplace $stack end end]
        return $top
    }
    method run {code} {
        for {set at 0} {$at < [llength $code]} {incr at} {
            set word [lindex $code $at]
            switch -glob -- $word {
                dup {my push [lindex $stack end]}
                add {my push [expr {[my pop] + [my pop]}]}
                mul {my push [expr {[my pop] * [my pop] % 65521}]}
                swap {foreach value [list [my pop] [my pop]] {my push $value}}
                loop:* {if {[my pop]} {set at [string range $word 5 end]}}
                default {my push $word}
            }
        }
        return $stack
    }
}

proc machine {turns} {
    set machine [Machine new]
    set result [$machine run "3 $turns swap dup mul 11 add swap -1 add dup loop:1"]
    $machine destroy
    return $result
}

proc paths {size} {
    for {set i 0} {$i < 5 * $size} {incr i} {
        dict set roads [expr {$i % $size}] [random::below $size] [expr {1 + [random::below 50]}]
    }
    set open {{0 0}}
    while {[llength $open]} {
        set open [lassign [lsort -integer -index 0 $open] nearest]
        lassign $nearest far town
        if {[info exists distance($town)]} continue
        set distance($town) $far
        dict for {next length} [dict get $roads $town] {
            if {![info exists distance($next)]} {lappend open [list [expr {$far + $length}] $next]}
        }
    }
    return [tcl::mathop::+ {*}[dict values [array get distance]]]
}

proc letters {count} {
    set template {Order $number for [string totitle $name] <$name@$town.example>: $amount due $day}
    for {set number 0} {$number < $count} {incr number} {
        set name [random::of {ada brin cole dara emil fay}][random::of {son ton ley {}}]
        set town [random::of {alder birch cedar elm}]
        set amount [format %d.%02d [random::below 900] [random::below 100]]
        set day [format 2021-%02d-%02d [random::below 12] [random::below 28]]
        append text [subst $template] \n
    }
    return $text
}

proc audit {text} {
    set owed {}
    foreach line [split [string trim $text] \n] {
        if {[regexp {<(\w+)@(alder|elm)\.[a-z]+>: (\d+)\.} $line -> name town amount]} {
            dict incr owed $name/$town $amount
        } elseif {[string first ley $line] >= 0} {
            dict incr owed other [string length [regsub {(\d+)-(\d+)-(\d+)} $line {\3/\2}]]
        }
    }
    return [lrange [lsort -stride 2 -dictionary $owed] 0 5]
}

proc queens {size placed} {
    set row [llength $placed]
    if {$row == $size} {return 1}
    set count 0
    for {set column 0} {$column < $size} {incr column} {
        set gap $row
        foreach other $placed {
            if {$other == $column || abs($other - $column) == $gap} break
            incr gap -1
        }
        if {$gap == 0} {incr count [queens $size [linsert $placed end $column]]}
    }
    return $count
}

proc lzw {text} {
    set run ""
    set codes {}
    foreach letter [split $text ""] {
        if {$run eq "" || [info exists table($run$letter)]} {
            append run $letter
            continue
        }
        lappend codes [expr {[string length $run] > 1 ? $table($run) : [scan $run %c]}]
        set table($run$letter) [expr {255 + [llength $codes]}]
        set run $letter
    }
    return [list [llength $codes] [binary encode hex [binary format S* [lrange $codes end-7 end]]]]
}

proc euler {digits} {
    set term [expr {10 ** $digits}]
    for {set n 1; set sum 0} {$term > 0} {incr n} {
        incr sum $term
        set term [expr {$term / $n}]
    }
    return [string range $sum end-29 end-10]
}

for {set round 1} {$round <= 6} {incr round} {
    set text [letters 1000]
    puts [list [machine [expr {1500 + $round}]] [paths 400] [audit $text] [queens 8 {}]]
    puts [list [lzw $text] [euler [expr {2000 + $round}]]]
}
