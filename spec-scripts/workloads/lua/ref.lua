-- An expression compiler, a serializer, a queueing model, a ray caster, a search tree and diffs.
local state = 88172645463325252
local function random(n)
  state = state ~ state << 13
  state = state ~ state >> 7
  state = state ~ state << 17
  return (state >> 1) % n + 1
end

local function formula(depth)
  if depth == 0 or random(6) == 1 then
    return random(2) == 1 and tostring(random(99)) or ({ "x", "y" })[random(2)]
  end
  local operator = ({ " + ", " - ", " * " })[random(3)]
  local text = formula(depth - 1) .. operator .. formula(depth - 1)
  return random(2) == 1 and "(" .. text .. ")" or text
end

-- Turns a formula into a tree of closures.
local function compile(text)
  local tokens, at = {}, 1
  for token in text:gsub("[()]", " %0 "):gmatch("%S+") do tokens[#tokens + 1] = token end
  local sum
  local function take() at = at + 1; return tokens[at - 1] end
  local function atom()
    local token = take()
    if token == "(" then return sum(), take() end
    local number = tonumber(token)
    if number then return function() return number end end
    return function(scope) return scope[token] end
  end
  local function product()
    local result = atom()
    while tokens[at] == "*" do
      take()
      local left, right = result, atom()
      result = function(scope) return left(scope) * right(scope) end
    end
    return result
  end
  function sum()
    local result = product()
    while tokens[at] == "+" or tokens[at] == "-" do
      local sign = take() == "+" and 1 or -1
      local left, right = result, product()
      result = function(scope) return left(scope) + sign * right(scope) end
    end
    return result
  end
  return sum()
end

local function formulas(count)
  local total = 0
  for _ = 1, count do
    local text = formula(5)
    local ours, theirs = compile(text), load("local x, y = ...; return " .. text)
    for x = 1, 20 do
      local value = ours({ x = x, y = 3 - x })
      assert(value == theirs(x, 3 - x))
      total = (total + value) % 999983
    end
  end
  return total
end

local function document(depth)
  if depth == 0 then return random(2) == 1 and random(9999) or ("ab"):rep(random(4)) end
  local node = {}
  for _ = 1, random(6) do node["key" .. random(40)] = document(depth - 1) end
  return node
end

local function serialize(value, out)
  if type(value) ~= "table" then
    out[#out + 1] = string.format("%q", value)
    return out
  end
  local keys = {}
  for key in pairs(value) do keys[#keys + 1] = key end
  table.sort(keys)
  out[#out + 1] = "{"
  for _, key in ipairs(keys) do
    out[#out + 1] = key .. "="
    table.insert(serialize(value[key], out), ",")
  end
  out[#out + 1] = "}"
  return out
end

local function documents(count)
  local length = 0
  for _ = 1, count do
    local text = table.concat(serialize(document(4), {}))
    assert(table.concat(serialize(load("return " .. text)(), {})) == text)
    length = length + #text
  end
  return length
end

local Heap = {}
Heap.__index = Heap
function Heap:push(item)
  local at = #self + 1
  while at > 1 and item.time < self[at // 2].time do self[at], at = self[at // 2], at // 2 end
  self[at] = item
end
function Heap:pop()
  local top, last, at = self[1], table.remove(self), 1
  local size = #self
  while at * 2 <= size do
    local child = at * 2
    if child < size and self[child + 1].time < self[child].time then child = child + 1 end
    if last.time <= self[child].time then break end
    self[at], at = self[child], child
  end
  if size > 0 then self[at] = last end
  return top
end

local function queues(customers)
  local events, free, waited = setmetatable({}, Heap), { 0, 0, 0, 0, 0, 0, 0, 0 }, 0
  for _ = 1, customers do
    events:push({ time = random(1000), resume = coroutine.wrap(function(now)
      for _ = 1, 40 do
        local desk = random(#free)
        local start = math.max(now, free[desk])
        waited, free[desk] = waited + start - now, start + random(9)
        now = coroutine.yield(free[desk] + random(300))
      end
    end) })
  end
  while #events > 0 do
    local event = events:pop()
    event.time = event.resume(event.time)
    if event.time then events:push(event) end
  end
  return waited
end

local Vector = {}
Vector.__index = Vector
local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__mul(a, k) return vector(a.x * k, a.y * k, a.z * k) end
function Vector:dot(b) return self.x * b.x + self.y * b.y + self.z * b.z end
function Vector:unit() return self * (1 / math.sqrt(self:dot(self))) end

local function rays(size)
  local balls, light, brightness = {}, vector(1, 2, -2):unit(), 0
  for i = 1, 9 do balls[i] = vector(random(9) - 5, random(9) - 5, 7 + random(6)) end
  for y = 1, size do
    for x = 1, size do
      local ray, nearest, hit = vector(x / size - 0.5, y / size - 0.5, 1):unit(), math.huge, nil
      for _, ball in ipairs(balls) do
        local along = ray:dot(ball)
        local inside = 2.5 - ball:dot(ball) + along * along
        if inside > 0 and along - math.sqrt(inside) < nearest then
          nearest, hit = along - math.sqrt(inside), ball
        end
      end
      if hit then
        local normal = (ray * nearest - hit):unit()
        brightness = brightness + math.floor(255 * math.abs(normal:dot(light)))
      end
    end
  end
  return brightness
end

local function treap(count)
  local function insert(node, key)
    if not node then return { key = key, rank = random(1 << 30) } end
    if key == node.key then return node end
    local side, other = "left", "right"
    if key > node.key then side, other = other, side end
    local child = insert(node[side], key)
    node[side] = child
    if child.rank <= node.rank then return node end
    node[side], child[other] = child[other], node
    return child
  end
  local function weigh(node, depth)
    return node and depth + weigh(node.left, depth + 1) + weigh(node.right, depth + 1) or 0
  end
  local root
  for _ = 1, count do root = insert(root, random(count)) end
  return weigh(root, 1)
end

local function distances(count)
  local total = 0
  for _ = 1, count do
    local a, b, row = formula(4), formula(4), {}
    for j = 0, #b do row[j] = j end
    for i = 1, #a do
      local corner, letter = row[0], a:byte(i)
      row[0] = i
      for j = 1, #b do
        local cost = corner + (letter == b:byte(j) and 0 or 1)
        corner, row[j] = row[j], math.min(cost, row[j] + 1, row[j - 1] + 1)
      end
    end
    total = total + row[#b]
  end
  return total
end

for _ = 1, 8 do
  print(formulas(160), documents(25), queues(300), rays(80), treap(8000), distances(45))
end
