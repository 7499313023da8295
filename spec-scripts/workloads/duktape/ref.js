// Reference input: route finding, a log report, edit distances and a calculator.
function roll(sides) { return (Math.random() * sides) | 0; }

function Queue() { this.items = []; }
Queue.prototype.put = function (item) {
  var items = this.items, at = items.length;
  for (; at > 0 && items[(at - 1) >> 1].cost > item.cost; at = (at - 1) >> 1)
    items[at] = items[(at - 1) >> 1];
  items[at] = item;
};
Queue.prototype.take = function () {
  var items = this.items, first = items[0], last = items.pop(), at = 0, child;
  while ((child = 2 * at + 1) < items.length) {
    if (child + 1 < items.length && items[child + 1].cost < items[child].cost) child++;
    if (last.cost <= items[child].cost) break;
    items[at] = items[child];
    at = child;
  }
  if (items.length) items[at] = last;
  return first;
};

function route(side) {
  var best = [], queue = new Queue();
  while (best.length < side * side) best.push(Infinity);
  queue.put({cell: 0, cost: 0});
  while (queue.items.length) {
    var here = queue.take();
    [1, -1, side, -side].forEach(function (step) {
      var cell = here.cell + step, cost = here.cost + Math.sqrt(1 + cell * 7 % 13);
      if (cell >= 0 && cell < best.length && cost < best[cell]) {
        best[cell] = cost;
        queue.put({cell: cell, cost: cost});
      }
    });
  }
  return best[best.length - 1].toFixed(4);
}

function logReport(lines) {
  var verbs = ['GET', 'PUT', 'POST'], totals = {};
  while (lines--) {
    var line = verbs[roll(3)] + ' /item/' + roll(200) + ' ' + roll(9000) + 'ms';
    var fields = /^([A-Z]+) (\S+) (\d+)ms$/.exec(line);
    var total = totals[fields[2]] || (totals[fields[2]] = {calls: 0, time: 0});
    total.calls++;
    total.time += Number(fields[3]);
  }
  var copy = JSON.parse(JSON.stringify(totals));
  return Object.keys(copy).sort(function (a, b) { return copy[b].time - copy[a].time; })[0];
}

function editDistance(length) {
  var a = '', b = '', row = [0], i;
  for (i = 1; i <= length; i++) { a += 'acgt'[roll(4)]; b += 'acgt'[roll(4)]; row[i] = i; }
  for (i = 1; i <= length; i++) {
    var corner = row[0]++;
    for (var j = 1; j <= length; j++) {
      var cost = Math.min(row[j] + 1, row[j - 1] + 1, corner + (a[i - 1] === b[j - 1] ? 0 : 1));
      corner = row[j];
      row[j] = cost;
    }
  }
  return row[length];
}

function formula(depth) {
  if (!depth) return roll(2) ? function (x) { return x; } : function () { return 3; };
  var left = formula(depth - 1), right = formula(depth - 1);
  switch (roll(3)) {
    case 0: return function (x) { return left(x) + right(x); };
    case 1: return function (x) { return left(x) * right(x) % 1009; };
    default: return function (x) { return left(x) ^ right(x); };
  }
}

function calculate(points) {
  for (var f = formula(7), sum = 0; points--;) sum += f(points);
  return sum;
}

[route(60), logReport(4000), editDistance(220), calculate(500)].join('\n');
