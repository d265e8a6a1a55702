# Sends jobs to a running Sidekiq worker that has loaded jobs.rb, and follows them through Sidekiq's API.
require "sidekiq/api"
require_relative "jobs"

def expect(expected, actual)
  raise "expected #{expected.inspect}, got #{actual.inspect}" unless expected == actual
end

# Polls until the block gives something. Whoever started the program ends it if that never happens.
def eventually
  sleep 0.01 until (result = yield)
  result
end

def list_of(size, name)
  eventually { Sidekiq.redis { |redis| redis.lrange(name, 0, -1) if redis.llen(name) >= size } }
end

Sidekiq::Client.push_bulk("class" => Append, "args" => (1..200).map { |n| ["bulk", n] })
Append.perform_in(0.5, "scheduled", "soon ☕")
postponed = Append.perform_in(3600, "scheduled", "later")
doomed = Doomed.perform_async

expect (1..200).to_a, list_of(200, "bulk").map(&:to_i).sort
expect ["soon ☕".b], list_of(1, "scheduled").map(&:b)
expect [postponed], Sidekiq::ScheduledSet.new.map(&:jid)

failed = eventually { Sidekiq::RetrySet.new.find_job(doomed) }
expect "out of coffee", failed["error_message"]
failed.add_to_queue
eventually { Sidekiq::DeadSet.new.find_job(doomed) }

expect 4, eventually { Sidekiq::ProcessSet.new.first }["concurrency"]
stats = Sidekiq::Stats.new
expect [0, 1, 0, 1], [stats.enqueued, stats.scheduled_size, stats.retry_size, stats.dead_size]
