# Sidekiq jobs. The worker and the program that drives it both find the server at REDIS_URL.
require "sidekiq"

Redis.silence_deprecations = true # Debian pairs Sidekiq with a later redis gem, which warns at every call.
Sidekiq.logger.level = Logger::WARN
Sidekiq.options[:poll_interval_average] = 0.1
Sidekiq.configure_server { |config| config.redis = {network_timeout: 60} }
Sidekiq.configure_client { |config| config.redis = {network_timeout: 60} }

# Appends its argument to a list.
class Append
  include Sidekiq::Worker

  def perform(list, value)
    Sidekiq.redis { |redis| redis.rpush(list, value) }
  end
end

# Always fails. Its one retry is due in an hour, so it stays in the retry set until someone hurries it.
class Doomed
  include Sidekiq::Worker
  sidekiq_options retry: 1
  sidekiq_retry_in { 3600 }

  def perform
    raise "out of coffee"
  end
end
