-- Arguments: a path, how many queries to ask it with, and "once" to stop after each was answered.
local path, count, once
local sent, answered = 0, 0

function init(args)
  path, count, once = args[1], tonumber(args[2]), args[3]
  if once then
    response = function()
      answered = answered + 1
      if answered >= count + 1000 then os.exit(0) end
    end
  end
end

function request()
  sent = sent + 1
  return wrk.format("GET", path .. "?" .. (once and sent % count or math.random(count) - 1))
end
