-- Arguments: a mode, a word that makes this run's URLs its own, and the number of sites.
-- Every mode builds each request afresh, so that wrk does the same work in all of them.
local exchange = { Host = "example.org", Accept = "application/signed-exchange;v=b3" }
local plain = { Host = "example.org", Accept = "text/html" }
local mixed = { "pass", "hit", "uncached" }
local mode, run, sites
local count = 0

function init(args)
  mode, run, sites = args[1], args[2], tonumber(args[3])
end

function request()
  count = count + 1
  local kind = mode == "mixed" and mixed[count % 3 + 1] or mode
  if kind == "pass" then
    return wrk.format("GET", "/plain/page.html?" .. run .. count, plain)
  elseif kind == "sites" then
    -- A thousand exchanges are in use, however many sites they belong to.
    exchange.Host = "s" .. count % sites + 1 .. ".example.org"
    return wrk.format("GET", "/signed/page.html?" .. count % 1000, exchange)
  elseif kind == "hit" then
    return wrk.format("GET", "/signed/page.html?" .. count % 100, exchange)
  end
  return wrk.format("GET", "/signed/page.html?" .. run .. count, exchange)
end

function done(summary, latency)
  local e = summary.errors
  io.write(string.format("RESULT %d %.0f %.1f %d\n", summary.requests,
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000,
    e.connect + e.read + e.write + e.status + e.timeout))
end
