// Training input: a word index, a search tree, a sieve and an integrator.
function pick(n) { return Math.floor(Math.random() * n); }

function wordIndex(count) {
  var parts = ['an', 'ter', 'ion', 'pre', 'st', 'ly', 'con', 'ed'], words = [], seen = {};
  for (var i = 0; i < count; i++) words.push(parts[pick(8)] + parts[pick(8)] + parts[pick(8)]);
  words.join(' ').replace(/\b(pre|con)(\w+)/g, '$2-$1').split(' ').forEach(function (word) {
    seen[word] = (seen[word] || 0) + word.charCodeAt(0) % 3;
  });
  return JSON.stringify(JSON.parse(JSON.stringify(Object.keys(seen).sort()))).length;
}

function Tree(key) { this.key = key; this.left = this.right = null; }
Tree.prototype.add = function (key) {
  var side = key < this.key ? 'left' : 'right';
  if (this[side]) this[side].add(key); else this[side] = new Tree(key);
};
Tree.prototype.height = function () {
  return 1 + Math.max(this.left ? this.left.height() : 0, this.right ? this.right.height() : 0);
};

function searchTree(count) {
  var root = new Tree(5000);
  while (count--) root.add(pick(10000));
  return root.height();
}

function sieve(limit) {
  var marks = [], sum = 0, i;
  for (i = 0; i < limit; i++) marks[i] = true;
  for (i = 2; i < limit; i++) {
    if (!marks[i]) continue;
    sum = ((sum << 1) ^ i) & 0xffffff;
    for (var j = i * i; j < limit; j += i) marks[j] = false;
  }
  return sum;
}

function orbit(steps) {
  var body = {x: 1, y: 0, u: 0, v: 1.1};
  for (var i = 0; i < steps; i++) {
    var square = body.x * body.x + body.y * body.y, pull = 0.01 / (square * Math.sqrt(square));
    body.u -= body.x * pull; body.v -= body.y * pull;
    body.x += body.u * 0.01; body.y += body.v * 0.01;
  }
  return body.x.toFixed(6);
}

[wordIndex(3000), searchTree(2500), sieve(40000), orbit(10000)].join('\n');
