-- Keeps a running script stoppable and within its memory, and words its errors.
--
-- A fatal error, such as a kill, becomes the verdict. Everything that can catch an error is replaced here by a version
-- that raises the verdict again, so it always reaches the server.

local host = ...

local error, type, tostring, rawget, select = error, type, tostring, rawget, select
local pcall, collectgarbage, newproxy = pcall, collectgarbage, newproxy
local create, resume, running, status = coroutine.create, coroutine.resume, coroutine.running, coroutine.status
local getinfo, sethook = debug.getinfo, debug.sethook
local format, match = string.format, string.match

local CHECKPOINT_INSTRUCTIONS = 10000
local CHECKPOINT_RESUMES = 64
local SEARCHED_FRAMES = 10
local SMALLEST_LIMIT_KIB = 1024
local TINY_HEAP_KIB = 200

local guard = { compile = host.compile, checkSize = host.checkSize }
local verdict

-- Memory

-- No instruction passes while one library call or a few concatenations take gigabytes, so the hook would come too
-- late. But the collector runs each time that the heap doubles, and then finalizes this sentinel.
local sentinelKind = newproxy(true)
local watch = setmetatable({}, { __mode = "v" })

local function watchMemory()
  watch.sentinel = watch.sentinel or newproxy(sentinelKind)
end

getmetatable(sentinelKind).__gc = function()
  watchMemory()
  local kibibytes = collectgarbage("count")
  -- A tiny heap would double too often, and may grow fivefold instead.
  collectgarbage("setpause", kibibytes < TINY_HEAP_KIB and 500 or 200)
  if kibibytes > SMALLEST_LIMIT_KIB and running() ~= host.serviceThread then
    host.checkSize(kibibytes * 1024)
  end
end

-- Stopping

local function checkpoint()
  if verdict then
    error(verdict)
  end
  watchMemory()
  host.checkpoint()
end

-- Runs on the main thread, because a hook belongs to one thread.
function guard.start()
  collectgarbage("setstepmul", 0) -- Each collection runs to its end at once.
  watchMemory()
  sethook(checkpoint, "", CHECKPOINT_INSTRUCTIONS)
end

-- Closing runs every finalizer, at a time when the binding no longer knows this interpreter and must not be called.
function guard.disarm()
  getmetatable(sentinelKind).__gc = nil
end

function guard.recover()
  watchMemory()
  if verdict then
    verdict = nil
    collectgarbage()
  end
end

-- Errors

-- A library function that we wrap blames the wrapper's line. Gives such a message another position.
local function reposition(problem, position)
  local text = type(problem) == "string" and match(problem, "^sandbox:%d+: (.*)")
  return text and position .. text or problem
end

local function positionOf(frame)
  return frame and frame.currentline > 0 and format("%s:%d: ", frame.short_src, frame.currentline) or ""
end

local function scriptFrame()
  for level = 3, SEARCHED_FRAMES do
    local frame = getinfo(level, "Sl")
    if not frame or (frame.currentline > 0 and frame.source ~= "=sandbox") then
      return frame
    end
  end
end

function guard.describeError(problem)
  local frame = scriptFrame()
  local description = { place = frame and frame.source .. ":" .. frame.currentline }
  problem = verdict or problem
  if type(problem) == "table" then
    description.err = rawget(problem, "err")
    description.counted = rawget(problem, "ignore_error_stats_update") == true
  else
    description.err = "ERR " .. tostring(reposition(problem, positionOf(frame)))
  end
  return description
end

-- Makes the value that a host function raises; see LuaError.Form.
function guard.makeError(thread, form, text, argument)
  if form == "FATAL" then
    verdict = { err = text }
    return verdict
  elseif form == "REPLY" then
    return { err = text }
  elseif form == "ARGUMENT" then
    text = format("bad argument #%d to '%s' (", argument, getinfo(thread, 0, "n").name or "?") .. text .. ")"
  end
  return form == "BARE" and text or positionOf(getinfo(thread, 1, "Sl")) .. text
end

-- Catching

-- The checkpoint also covers a script that keeps so deep in its calls that the hook has no room to run.
local function caught(problem)
  checkpoint()
  return reposition(problem, "")
end

local function finishPcall(succeeded, ...)
  if succeeded then
    return true, ...
  end
  local problem = caught((...))
  local reply = type(problem) == "table" and rawget(problem, "err")
  return false, (type(reply) == "string" or type(reply) == "number") and reply or problem
end

function guard.pcall(...)
  return finishPcall(pcall(...))
end

local function finishXpcall(handler, succeeded, ...)
  if succeeded then
    return true, ...
  end
  local handled, outcome = pcall(handler, caught((...)))
  checkpoint()
  if handled then
    return false, outcome
  end
  return false, "error in error handling"
end

-- The handler runs after the stack has unwound. Lua would run it inside the hook, where nothing could stop it.
function guard.xpcall(body, ...)
  if select("#", ...) == 0 then
    error("bad argument #2 to 'xpcall' (value expected)", 2)
  end
  return finishXpcall((...), pcall(body))
end

local resumes = 0

local function finishResume(thread, succeeded, ...)
  sethook(thread)
  if not succeeded then
    return false, caught((...))
  end
  return true, ...
end

function guard.resume(thread, ...)
  if type(thread) ~= "thread" or status(thread) ~= "suspended" then
    return resume(thread, ...)
  end
  -- Each resume starts the hook's count afresh, so short coroutines would never reach it.
  resumes = resumes + 1
  if resumes % CHECKPOINT_RESUMES == 0 then
    checkpoint()
  end
  sethook(thread, checkpoint, "", CHECKPOINT_INSTRUCTIONS)
  return finishResume(thread, resume(thread, ...))
end

local function finishWrapped(succeeded, ...)
  if not succeeded then
    error((...), 3) -- The tail call that led here counts as a level.
  end
  return ...
end

function guard.wrap(body)
  local thread = create(body)
  return function(...)
    return finishWrapped(guard.resume(thread, ...))
  end
end

return guard
