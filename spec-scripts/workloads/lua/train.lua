-- Word statistics, a maze, a bank of objects, matrices and a pipeline of coroutines.
local state = 7
local function random(n)
  state = (state * 1103515245 + 12345) & 0x7fffffff
  return (state >> 8) % n + 1
end

local function words(count)
  local syllables = { "ka", "lo", "min", "ter", "su", "ra", "ve", "n", "ost", "il" }
  local text = {}
  for i = 1, count do
    local word = ""
    for _ = 1, random(3) do word = word .. syllables[random(#syllables)] end
    text[i] = i % 11 == 0 and word .. "." or word
  end
  local joined = table.concat(text, " "):gsub("%. (%l)", function(c) return ". " .. c:upper() end)
  local seen, list = {}, {}
  for word in joined:gmatch("%a+") do seen[word] = (seen[word] or 0) + 1 end
  for word in pairs(seen) do list[#list + 1] = word end
  table.sort(list, function(a, b) return seen[a] > seen[b] or seen[a] == seen[b] and a < b end)
  local sum = 0
  for _, word in ipairs(list) do
    for i = 1, #word do sum = (sum * 31 ~ word:byte(i)) % 1000003 end
  end
  print(("%d words, first %s, sum %d"):format(#list, list[1]:sub(1, 8), sum))
end

local function maze(size)
  local grid = {}
  for y = 1, size do
    grid[y] = {}
    for x = 1, size do grid[y][x] = random(10) <= 3 and -1 or 0 end
  end
  local steps = { { 1, 0 }, { 0, 1 }, { -1, 0 }, { 0, -1 } }
  local queue, head, farthest = { { x = size // 2, y = size // 2, far = 1 } }, 1, 0
  while queue[head] do
    local at = queue[head]
    head, farthest = head + 1, math.max(farthest, at.far)
    for _, step in ipairs(steps) do
      local x, y = at.x + step[1], at.y + step[2]
      if grid[y] and grid[y][x] == 0 then
        grid[y][x] = at.far
        table.insert(queue, { x = x, y = y, far = at.far + 1 })
      end
    end
  end
  print(#queue, farthest)
end

local Account = {}
Account.__index = Account
function Account.new(balance) return setmetatable({ balance = balance }, Account) end
function Account:add(amount) self.balance = self.balance + amount end
function Account:pay(other, amount)
  if amount > self.balance then return false end
  self:add(-amount)
  other:add(amount)
  return true
end

local function bank(payments)
  local accounts, refused = {}, 0
  for i = 1, 200 do accounts[i] = Account.new(random(900) / 4) end
  for _ = 1, payments do
    if not accounts[random(200)]:pay(accounts[random(200)], random(90)) then
      refused = refused + 1
    end
  end
  print(refused, accounts[1].balance)
end

local function matrices(size)
  local a, product = {}, 0.0
  for i = 1, size do
    a[i] = {}
    for j = 1, size do a[i][j] = random(100) / 50 - 1 end
  end
  for i = 1, size do
    for j = 1, size do
      local sum = 0.0
      for k = 1, size do sum = sum + a[i][k] * a[k][j] end
      product = product + math.sqrt(sum * sum + 1)
    end
  end
  print(string.format("%.6f", product))
end

local function pipeline(count)
  local function divisor(a, b) if b == 0 then return a end return divisor(b, a % b) end
  local source = coroutine.wrap(function()
    for _ = 1, count do coroutine.yield(random(5000), random(5000)) end
  end)
  local total = 0
  for a, b in source do total = total + divisor(a, b) end
  print(total)
end

for _ = 1, 10 do
  words(12000)
  maze(110)
  bank(30000)
  matrices(60)
  pipeline(12000)
end
