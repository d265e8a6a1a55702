# twemproxy in front of three Tazza servers, each of which holds a share of the keys:
#
#     nutcracker --conf-file config/nutcracker.yml --stats-addr 127.0.0.1
tazza:
  listen: 127.0.0.1:22121
  redis: true
  hash: fnv1a_64
  # Keys that have the same text between braces go to the same server.
  hash_tag: "{}"
  distribution: ketama
  # Moving a silent server's keys to the others suits a cache only.
  auto_eject_hosts: false
  timeout: 5000
  # Keys are placed by the names, so a server's address can change without moving any.
  servers:
    - 127.0.0.1:6379:1 shard1
    - 127.0.0.1:6380:1 shard2
    - 127.0.0.1:6381:1 shard3
