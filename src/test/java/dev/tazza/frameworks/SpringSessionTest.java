package dev.tazza.frameworks;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import dev.tazza.testing.Await;
import dev.tazza.testing.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.core.RedisTemplate;
import org.springframework.data.redis.listener.ChannelTopic;
import org.springframework.data.redis.listener.PatternTopic;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;
import org.springframework.data.redis.serializer.RedisSerializer;
import org.springframework.session.FindByIndexNameSessionRepository;
import org.springframework.session.data.redis.RedisIndexedSessionRepository;
import org.springframework.session.data.redis.RedisIndexedSessionRepository.RedisSession;
import org.springframework.session.data.redis.config.ConfigureNotifyKeyspaceEventsAction;
import org.springframework.session.events.AbstractSessionEvent;
import org.springframework.session.events.SessionCreatedEvent;
import org.springframework.session.events.SessionDeletedEvent;
import org.springframework.session.events.SessionExpiredEvent;

/** Spring Session's indexed repository on Spring Data Redis and Lettuce, wired as in a web application. */
class SpringSessionTest {
    private final List<Object> events = new CopyOnWriteArrayList<>();

    @ParameterizedTest
    @EnumSource
    void sessionsAreStoredFoundDeletedAndExpired(Backend backend, @TempDir Path directory) throws Exception {
        try (ServerProcess server = backend.start(directory)) {
            LettuceConnectionFactory connections = new LettuceConnectionFactory("127.0.0.1", server.port());
            RedisMessageListenerContainer listeners = new RedisMessageListenerContainer();
            connections.start();
            try {
                RedisIndexedSessionRepository sessions = repository(connections);
                listen(listeners, connections, sessions);

                use(sessions);
            } finally {
                listeners.destroy();
                connections.destroy();
            }
        }
    }

    private void use(RedisIndexedSessionRepository sessions) {
        RedisSession laptop = signIn(sessions, "ann");
        RedisSession phone = signIn(sessions, "ann");
        assertEquals(List.of("cup", "saucer"), sessions.findById(laptop.getId()).getAttribute("basket"));
        assertEquals(
                Set.of(laptop.getId(), phone.getId()),
                sessions.findByPrincipalName("ann").keySet());

        sessions.deleteById(laptop.getId());
        awaitEvent(SessionDeletedEvent.class, laptop);
        assertEquals(Set.of(phone.getId()), sessions.findByPrincipalName("ann").keySet());

        // Nothing touches the session after this, so the server has to find the expired key by itself.
        phone.setMaxInactiveInterval(Duration.ofSeconds(1));
        sessions.save(phone);
        assertEquals(
                List.of("cup", "saucer"),
                awaitEvent(SessionExpiredEvent.class, phone).getSession().getAttribute("basket"));
        assertNull(sessions.findById(phone.getId()));
        assertEquals(Map.of(), sessions.findByPrincipalName("ann"));
    }

    private RedisSession signIn(RedisIndexedSessionRepository sessions, String user) {
        RedisSession session = sessions.createSession();
        session.setAttribute(FindByIndexNameSessionRepository.PRINCIPAL_NAME_INDEX_NAME, user);
        session.setAttribute("basket", List.of("cup", "saucer"));
        sessions.save(session);
        awaitEvent(SessionCreatedEvent.class, session);
        return session;
    }

    private AbstractSessionEvent awaitEvent(Class<? extends AbstractSessionEvent> type, RedisSession session) {
        Supplier<Optional<? extends AbstractSessionEvent>> received = () -> events.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .filter(event -> event.getSessionId().equals(session.getId()))
                .findFirst();
        Await.until("a " + type.getSimpleName(), () -> received.get().isPresent());
        return received.get().orElseThrow();
    }

    private RedisIndexedSessionRepository repository(LettuceConnectionFactory connections) {
        RedisTemplate<String, Object> template = new RedisTemplate<>();
        template.setConnectionFactory(connections);
        template.setKeySerializer(RedisSerializer.string());
        template.setHashKeySerializer(RedisSerializer.string());
        template.afterPropertiesSet();
        RedisIndexedSessionRepository sessions = new RedisIndexedSessionRepository(template);
        sessions.setApplicationEventPublisher(events::add);
        return sessions;
    }

    private static void listen(
            RedisMessageListenerContainer listeners,
            LettuceConnectionFactory connections,
            RedisIndexedSessionRepository sessions) {
        try (RedisConnection connection = connections.getConnection()) {
            new ConfigureNotifyKeyspaceEventsAction().configure(connection);
        }
        listeners.setConnectionFactory(connections);
        listeners.setMaxSubscriptionRegistrationWaitingTime(60_000);
        listeners.addMessageListener(
                sessions,
                List.of(
                        new ChannelTopic(sessions.getSessionDeletedChannel()),
                        new ChannelTopic(sessions.getSessionExpiredChannel()),
                        new PatternTopic(sessions.getSessionCreatedChannelPrefix() + "*")));
        listeners.afterPropertiesSet();
        listeners.start();
    }
}
