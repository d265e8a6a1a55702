-- Builds all that a script can reach. Nothing gets there unless it is named in this file or comes from the host.
--
-- Stock Lua has no read-only tables, so a script is given views: empty tables that read through to the real ones and
-- refuse assignment. The functions that bypass metatables are wrapped to know them.

local guard, hostLibraries = ...

local error, type, tonumber, select = error, type, tonumber, select
local next, pairs, rawget, rawset, unpack = next, pairs, rawget, rawset, unpack
local getmetatable, setmetatable, setfenv, collectgarbage = getmetatable, setmetatable, setfenv, collectgarbage
local find, match, gmatch, gsub, rep = string.find, string.match, string.gmatch, string.gsub, string.rep
local concat, insert = table.concat, table.insert

local READ_ONLY = "Attempt to modify a readonly table"
local MAX_INT = 2 ^ 31 - 1
local MAX_RESULTS = 8000
local MAX_QUANTIFIERS = 5000

-- The JVM adopts the user's locale, in which 1.5 may be written 1,5.
os.setlocale("C", "numeric")

-- Read-only views

local behind = {}

local function refuse()
  error(READ_ONLY, 2)
end

local function view(shown, real, shownMetatable)
  setmetatable(shown, { __index = real, __newindex = refuse, __metatable = shownMetatable })
  behind[shown] = real
  return shown
end

local emptyView = view({}, {}, false)

local function freeze(real)
  return view({}, real, emptyView)
end

local function nonexistent(_, name)
  if type(name) ~= "string" and type(name) ~= "number" then
    error("Second argument to luaProtectedTableError must be a string or number", 2)
  end
  error("Script attempted to access nonexistent global variable '" .. name .. "'", 2)
end

local function strict(real)
  return setmetatable(real, { __index = nonexistent })
end

local function pick(library, names)
  local picked = {}
  for name in gmatch(names, "%S+") do
    picked[name] = library[name]
  end
  return picked
end

-- Left out: getfenv, setfenv and newproxy (CVE-2025-46818, CVE-2024-46981), and all that leads outside.
local globals = pick(_G, "_VERSION assert error gcinfo getmetatable ipairs rawequal select tonumber tostring type")
local environment = setmetatable({}, { __newindex = refuse, __metatable = emptyView })
local environmentMetatable = debug.getmetatable(environment)
behind[environment] = globals
globals._G = environment
globals.pcall = guard.pcall
globals.xpcall = guard.xpcall

function globals.next(subject, key)
  return next(behind[subject] or subject, key)
end

function globals.pairs(subject)
  if behind[subject] then
    return globals.next, subject, nil
  end
  return pairs(subject)
end

function globals.rawget(subject, ...)
  return rawget(behind[subject] or subject, ...)
end

function globals.rawset(subject, ...)
  if behind[subject] then
    error(READ_ONLY, 0)
  end
  return rawset(subject, ...)
end

function globals.setmetatable(subject, ...)
  if behind[subject] then
    error(READ_ONLY, 0)
  end
  return setmetatable(subject, ...)
end

-- Functions that are unsafe as they come

-- The size of a range is computed in a C int, and can overflow (CVE-2025-46817).
function globals.unpack(list, first, last)
  if first == nil and last == nil then
    return unpack(list) -- Each argument would take the place of one result.
  elseif first ~= nil and type(list) == "table" then
    local from, to = tonumber(first), tonumber(last or #list)
    if from and to then
      if from >= to + 1 then
        return
      elseif not (from >= -MAX_INT - 1 and to <= MAX_INT and to - from < MAX_RESULTS) then
        error("too many results to unpack", 2)
      end
    end
  end
  return unpack(list, first, last)
end

local function compile(source, name)
  local chunk, complaint = guard.compile(source, name)
  if chunk then
    return setfenv(chunk, environment)
  end
  return nil, complaint
end

local function checkText(value, number, functionName)
  if type(value) ~= "string" and type(value) ~= "number" then
    error("bad argument #" .. number .. " to '" .. functionName .. "' (string expected, got " .. type(value) .. ")", 3)
  end
  return value
end

function globals.loadstring(source, name)
  return compile(checkText(source, 1, "loadstring"), checkText(name or source, 2, "loadstring"))
end

local function readAll(reader)
  local pieces = {}
  for piece in reader do
    if piece == "" then
      break
    elseif type(piece) ~= "string" and type(piece) ~= "number" then
      error("reader function must return a string", 0)
    end
    pieces[#pieces + 1] = piece
  end
  return concat(pieces)
end

-- The reader finishes before the parser starts, as a collection in between frees what it uses (CVE-2025-49844).
function globals.load(reader, name)
  if type(reader) ~= "function" then
    error("bad argument #1 to 'load' (function expected, got " .. type(reader) .. ")", 2)
  end
  local succeeded, source = guard.pcall(readAll, reader)
  if not succeeded then
    return nil, source
  end
  return compile(source, checkText(name or "=(load)", 2, "load"))
end

local COLLECTOR_SETTINGS = { stop = 0, restart = 0, setpause = 200, setstepmul = 200 }

-- The memory limit depends on the collector's settings, so they only seem to change.
function globals.collectgarbage(option, ...)
  local name = type(option) == "string" and match(option, "^[^%z]*")
  return COLLECTOR_SETTINGS[name] or collectgarbage(option, ...)
end

local strings = pick(string, "byte char dump format len lower reverse sub upper")

-- The matcher recurses in C for each quantifier, and has no limit of its own.
local function checkPattern(pattern)
  if select(2, gsub(pattern, "[?*+-]", "")) > MAX_QUANTIFIERS then
    error("pattern too complex", 3)
  end
end

function strings.find(subject, pattern, start, plain)
  if not plain and type(pattern) == "string" and #pattern > MAX_QUANTIFIERS then
    checkPattern(pattern)
  end
  return find(subject, pattern, start, plain)
end

function strings.match(subject, pattern, start)
  if type(pattern) == "string" and #pattern > MAX_QUANTIFIERS then
    checkPattern(pattern)
  end
  return match(subject, pattern, start)
end

function strings.gmatch(subject, pattern)
  if type(pattern) == "string" and #pattern > MAX_QUANTIFIERS then
    checkPattern(pattern)
  end
  return gmatch(subject, pattern)
end

strings.gfind = strings.gmatch

function strings.gsub(subject, pattern, replacement, limit)
  if type(pattern) == "string" and #pattern > MAX_QUANTIFIERS then
    checkPattern(pattern)
  end
  return gsub(subject, pattern, replacement, limit)
end

function strings.rep(piece, count)
  local times = tonumber(count)
  if type(piece) == "string" and times then
    if piece == "" then
      return ""
    elseif #piece * times > 2 ^ 20 then
      guard.checkSize(#piece * times)
    end
  end
  return rep(piece, count)
end

local tables = pick(table, "concat foreach foreachi getn maxn remove setn sort")

function tables.insert(list, ...)
  if behind[list] then
    error(READ_ONLY, 0)
  end
  return insert(list, ...)
end

local coroutines = pick(coroutine, "create running status yield")
coroutines.resume = guard.resume
coroutines.wrap = guard.wrap

-- Assembly

local random, loadRedis = hostLibraries.random, hostLibraries.loadRedis
view(hostLibraries.jsonArrayMetatable, { __is_cjson_array = true }, emptyView)
hostLibraries.random, hostLibraries.loadRedis, hostLibraries.jsonArrayMetatable = nil, nil, nil
math.random, math.randomseed = random.random, random.randomseed

local libraries = { string = strings, table = tables, coroutine = coroutines, math = math, os = pick(os, "clock") }
for _, group in ipairs({ libraries, hostLibraries }) do
  for name, library in pairs(group) do
    globals[name] = freeze(library)
  end
end

globals.server = globals.redis -- Valkey's name for it.

local stringMetatable = getmetatable("")
stringMetatable.__index = strings
stringMetatable.__metatable = freeze({ __index = globals.string })

local loadView = loadRedis and freeze(strict(loadRedis))
local loadGlobals = strict({ redis = loadView, server = loadView })
environmentMetatable.__index = strict(globals)

local function showLoadGlobals(show)
  environmentMetatable.__index = show and loadGlobals or globals
end

-- A script that ran out of memory may have put it all in these two tables.
local function recover()
  globals.KEYS, globals.ARGV = nil, nil
  guard.recover()
end

-- Replies

local REPLY_FIELDS = { "err", "ok", "double", "big_number", "verbatim_string", "map", "set" }
local REPLY_TYPES = { "string", "string", "number", "string", "table", "table", "table" }

-- Finds the field that makes a table a special reply. One call from Java costs less than seven lookups would.
local function classify(subject)
  local plain = getmetatable(subject) == nil
  for kind = 1, #REPLY_FIELDS do
    local content
    if plain then
      content = subject[REPLY_FIELDS[kind]]
    else
      content = rawget(subject, REPLY_FIELDS[kind])
    end
    if content and type(content) == REPLY_TYPES[kind] then
      return content, kind
    end
  end
  return nil, 0
end

return {
  environment = environment,
  globals = globals,
  showLoadGlobals = showLoadGlobals,
  classify = classify,
  recover = recover,
  start = guard.start,
}
