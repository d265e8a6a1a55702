package dev.tazza.command.info;

import dev.tazza.engine.report.InfoSections.Section;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The order in which Redis gives the fields that several features here contribute to one section. */
final class InfoOrder {
    private static final List<String> FIELDS = List.of("""
            connected_clients cluster_connections maxclients client_recent_max_input_buffer
            client_recent_max_output_buffer blocked_clients tracking_clients pubsub_clients watching_clients
            clients_in_timeout_table active_clients total_watched_keys
            total_blocking_keys total_blocking_keys_on_nokey

            used_memory used_memory_lua used_memory_vm_eval used_memory_lua_human used_memory_scripts_eval
            number_of_cached_scripts number_of_functions number_of_libraries used_memory_vm_functions
            used_memory_vm_total used_memory_vm_total_human used_memory_functions used_memory_scripts
            used_memory_scripts_human maxmemory mem_not_counted_for_evict mem_replication_backlog
            mem_total_replication_buffers mem_clients_slaves mem_clients_normal mem_cluster_links
            mem_aof_buffer mem_allocator
            lazyfree_pending_objects

            loading current_fork_perc rdb_changes_since_last_save rdb_last_load_keys_expired aof_enabled
            loading_start_time

            total_connections_received total_net_repl_input_bytes total_net_repl_output_bytes
            instantaneous_input_kbps instantaneous_input_repl_kbps instantaneous_output_repl_kbps
            rejected_connections sync_full sync_partial_ok sync_partial_err expired_subkeys evicted_scripts
            total_eviction_exceeded_time pubsub_channels pubsub_patterns pubsubshard_channels latest_fork_usec
            total_forks migrate_cached_sockets slave_expires_tracked_keys tracking_total_keys tracking_total_items
            tracking_total_prefixes unexpected_error_replies total_error_replies dump_payload_sanitizations
            total_reads_processed acl_access_denied_auth
            """.strip().split("\\s+"));

    private static final Map<String, Integer> RANKS =
            IntStream.range(0, FIELDS.size()).boxed().collect(Collectors.toUnmodifiableMap(FIELDS::get, rank -> rank));

    private static final Set<Section> SHARED_SECTIONS =
            Set.of(Section.CLIENTS, Section.MEMORY, Section.PERSISTENCE, Section.STATS);

    private InfoOrder() {}

    /** A field that is not listed stays behind the one that it came after. */
    static Collection<Map.Entry<String, String>> sort(Section section, Map<String, String> fields) {
        if (!SHARED_SECTIONS.contains(section)) {
            return fields.entrySet();
        }
        List<Map.Entry<String, String>> sorted = new ArrayList<>(fields.size());
        int[] ranks = new int[fields.size()];
        int rank = 0;
        for (Map.Entry<String, String> field : fields.entrySet()) {
            rank = RANKS.getOrDefault(field.getKey(), rank);
            int place = sorted.size();
            for (; place > 0 && ranks[place - 1] > rank; place--) {
                ranks[place] = ranks[place - 1];
            }
            ranks[place] = rank;
            sorted.add(place, field);
        }
        return sorted;
    }
}
