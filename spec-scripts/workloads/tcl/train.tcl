# An inventory, a cipher, primes, an index of words and a cellular automaton.
expr {srand(5)}
proc pick {n} {expr {int(rand() * $n)}}

proc inventory {moves} {
    set stock {}
    for {set i 0} {$i < $moves} {incr i} {
        set item part[pick 300]
        switch [pick 4] {
            0 - 1 {dict incr stock $item [pick 20]}
            2 {
                if {![dict exists $stock $item]} continue
                dict set stock $item [expr {[dict get $stock $item] / 2}]
            }
            3 {dict unset stock $item}
        }
    }
    set rows {}
    dict for {item count} $stock {lappend rows [list $item $count]}
    return [lrange [lsort -integer -decreasing -index 1 $rows] 0 3]
}

proc sentence {length} {
    set syllables {mo ri tan el us ka pre don}
    for {set i 0} {$i < $length} {incr i} {
        lappend words [lindex $syllables [pick 8]][lindex $syllables [pick 8]][pick 12]
    }
    return [join $words]
}

proc cipher {text} {
    set key 0
    foreach letter [split $text ""] {
        scan $letter %c code
        set key [expr {($key * 7 + $code) & 0xffff}]
        append out [format %c [expr {97 + $key % 26}]]
    }
    return [string range [string toupper [string map {a 4 e 3 ou 0} $out]] end-30 end]
}

proc index {text} {
    foreach {all stem number} [regexp -all -inline {([a-z]+)(\d+)} $text] {
        incr total($stem) $number
    }
    set best [lindex [lsort [array names total]] 0]
    return "$best $total($best) [string length [regsub -all {[aeiou]\d} $text _]]"
}

proc primes {limit} {
    set sieve [lrepeat $limit 1]
    set product 1
    for {set i 2} {$i < $limit} {incr i} {
        if {![lindex $sieve $i]} continue
        if {$i < 3000} {set product [expr {$product * $i}]}
        for {set j [expr {$i * $i}]} {$j < $limit} {incr j $i} {lset sieve $j 0}
    }
    return [expr {$product % 1000000007}]
}

proc step {name} {
    upvar 1 $name cells
    set left 0
    set cells [lmap cell $cells right [concat [lrange $cells 1 end] 0] {
        set next [expr {$left ^ ($cell | $right)}]
        set left $cell
        set next
    }]
}

oo::class create Mean {
    variable sum count
    constructor {} {set sum 0.0; set count 0}
    method add {value} {set sum [expr {$sum + sqrt($value)}]; incr count}
    method value {} {format %.4f [expr {$sum / $count}]}
}

proc automaton {steps} {
    set cells [lmap cell [lrepeat 200 0] {pick 2}]
    set mean [Mean new]
    while {[incr steps -1]} {
        step cells
        $mean add [llength [lsearch -all $cells 1]]
    }
    return [$mean value]
}

for {set round 1} {$round <= 8} {incr round} {
    set text [sentence 2500]
    puts [list [inventory 12000] [cipher $text] [index $text] [primes 30000] [automaton 200]]
}
