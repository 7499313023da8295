# Sessions and latencies from a server's log; then a concordance, line filling and spelling hints.
function seconds(clock,    field) {
    split(clock, field, ":")
    return (field[1] * 60 + field[2]) * 60 + field[3]
}

function smaller(a, b) { return a < b ? a : b }

function distance(a, b,    i, j, row, corner, cost) {
    for (j = 0; j <= length(b); j++)
        row[j] = j
    for (i = 1; i <= length(a); i++) {
        corner = row[0]
        row[0] = i
        for (j = 1; j <= length(b); j++) {
            cost = corner + (substr(a, i, 1) != substr(b, j, 1))
            corner = row[j]
            row[j] = smaller(cost, smaller(row[j], row[j - 1]) + 1)
        }
    }
    return row[length(b)]
}

part == "log" {
    now = seconds($1)
    if (!($2 in last) || now - last[$2] > 600)
        sessions++
    last[$2] = now
    path = $4
    if (sub(/\?.*/, "", path))
        queries++
    type = match(path, /\.[a-z]+$/) ? substr(path, RSTART + 1) : "folder"
    traffic[type][$5] += $6
    hits[path]++
    if ($3 != "GET")
        latency[++writes] = $7 + 0
    if ($5 >= 500 && $7 > 60) {
        $2 = "hidden"
        print
    }
    next
}

{
    for (i = 1; i <= NF; i++) {
        if (length(line) + length($i) >= 72) {
            if (++lines % 25 == 0)
                print line
            line = ""
        }
        line = line (line == "" ? "" : " ") $i
        word = tolower($i)
        gsub(/[^a-z]/, "", word)
        count[word]++
        if (previous != "")
            follows[previous, word]++
        previous = $i ~ /[.?!]$/ ? "" : word
    }
}

END {
    PROCINFO["sorted_in"] = "@ind_str_asc"
    for (type in traffic)
        for (status in traffic[type])
            printf "%-7s %d %12d\n", type, status, traffic[type][status]
    asort(latency)
    print sessions, queries, length(hits), latency[int(writes / 2)], latency[int(writes * 0.99)]
    for (word in count)
        if (count[word] > 450)
            known[++knowns] = word
        else if (count[word] <= 2 && ++rare % 15 == 0)
            doubtful[word]
    for (word in doubtful) {
        best = 99
        for (k = 1; k <= knowns; k++)
            if ((far = distance(word, known[k])) < best) {
                best = far
                hint = known[k]
            }
        print word, hint, best
    }
    print lines, length(follows)
}
