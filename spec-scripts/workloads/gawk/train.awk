# A sales report from a table of comma-separated values.
BEGIN { FS = "," }

function bucket(amount,    size) {
    for (size = 0; amount >= 2; size++)
        amount /= 2
    return size
}

{
    amount = $6 * $7
    split($2, date, "-")
    revenue[$4, date[2] + 0] += amount
    regions[$4]++
    spent[toupper($3)] += amount
    sizes[bucket(amount)]++
    if (amount > largest[$5])
        largest[$5] = amount
}

$5 ~ /^[A-C]-[0-9]$/ { common++ }

$8 != "" {
    remark = $8
    vowels += gsub(/[aeiou]+/, "_", remark)
    for (i = split($8, words, " "); i > 0; i--)
        stems[substr(words[i], 1, 3)] += length(words[i])
    if (index(remark, "st_") && NR % 20 == 0)
        print $1, sprintf("%-12s", $3) remark
}

END {
    for (r = 1; r <= asorti(regions, names); r++)
        for (month = 1; month <= 12; month++)
            printf "%s %d %.2f\n", names[r], month, revenue[names[r], month]
    PROCINFO["sorted_in"] = "@val_num_desc"
    for (customer in spent)
        if (shown++ < 20)
            print customer, spent[customer]
    for (size in sizes)
        print size, sizes[size]
    print common, vowels, length(stems), length(largest)
}
