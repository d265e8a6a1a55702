package dev.tazza.metrics;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * The names that redis_exporter gives to the INFO fields that hold one number. Those of its names that promtool
 * objects to, such as a counter's without {@code _total}, are left out.
 */
final class ExporterNames {
    /** Each line is a field and then, if it differs, its metric without the {@code redis_} prefix. */
    private static final String TABLE = """
            uptime_in_seconds
            process_id
            io_threads_active
            connected_clients
            blocked_clients
            tracking_clients
            clients_in_timeout_table
            cluster_connections
            cluster_enabled
            maxclients                       config_maxclients
            client_recent_max_input_buffer   client_recent_max_input_buffer_bytes
            client_recent_max_output_buffer  client_recent_max_output_buffer_bytes
            used_memory                      memory_used_bytes
            used_memory_rss                  memory_used_rss_bytes
            used_memory_peak                 memory_used_peak_bytes
            used_memory_overhead             memory_used_overhead_bytes
            used_memory_startup              memory_used_startup_bytes
            used_memory_dataset              memory_used_dataset_bytes
            used_memory_lua                  memory_used_lua_bytes
            used_memory_scripts              memory_used_scripts_bytes
            maxmemory                        memory_max_bytes
            maxmemory                        config_maxmemory
            allocator_allocated              allocator_allocated_bytes
            allocator_active                 allocator_active_bytes
            allocator_resident               allocator_resident_bytes
            allocator_frag_ratio
            allocator_frag_bytes
            mem_fragmentation_ratio
            mem_fragmentation_bytes
            mem_clients_normal
            mem_clients_slaves
            mem_not_counted_for_evict        mem_not_counted_for_eviction_bytes
            number_of_cached_scripts
            lazyfree_pending_objects
            loading                          loading_dump_file
            rdb_changes_since_last_save
            rdb_bgsave_in_progress
            rdb_last_save_time               rdb_last_save_timestamp_seconds
            rdb_last_bgsave_status
            aof_enabled
            aof_rewrite_in_progress
            aof_rewrite_scheduled
            aof_last_bgrewrite_status
            aof_last_write_status
            aof_current_size                 aof_current_size_bytes
            aof_base_size                    aof_base_size_bytes
            aof_pending_rewrite
            aof_buffer_length
            aof_pending_bio_fsync
            aof_delayed_fsync
            total_connections_received       connections_received_total
            total_commands_processed         commands_processed_total
            rejected_connections             rejected_connections_total
            total_net_input_bytes            net_input_bytes_total
            total_net_output_bytes           net_output_bytes_total
            expired_keys                     expired_keys_total
            expired_stale_perc               expired_stale_percentage
            evicted_keys                     evicted_keys_total
            keyspace_hits                    keyspace_hits_total
            keyspace_misses                  keyspace_misses_total
            pubsub_channels
            pubsub_patterns
            tracking_total_keys
            tracking_total_items
            tracking_total_prefixes
            sync_full                        replica_resyncs_full
            sync_partial_ok                  replica_partial_resync_accepted
            sync_partial_err                 replica_partial_resync_denied
            connected_slaves
            master_repl_offset
            second_repl_offset
            repl_backlog_active              repl_backlog_is_active
            repl_backlog_size                replication_backlog_bytes
            repl_backlog_first_byte_offset
            repl_backlog_histlen             repl_backlog_history_bytes
            slave_priority
            used_cpu_sys                     cpu_sys_seconds_total
            used_cpu_user                    cpu_user_seconds_total
            used_cpu_sys_children            cpu_sys_children_seconds_total
            used_cpu_user_children           cpu_user_children_seconds_total
            used_cpu_sys_main_thread         cpu_sys_main_thread_seconds_total
            used_cpu_user_main_thread        cpu_user_main_thread_seconds_total
            """;

    static final Map<String, String> FIELD_OF_METRIC = TABLE.lines()
            .map(line -> line.split(" +", -1))
            .collect(Collectors.toUnmodifiableMap(words -> words[words.length - 1], words -> words[0]));

    private ExporterNames() {}
}
