package org.virtloom.connection.login;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.text.Text;

/** The logins to one host. Passwords that worked stay in memory, so that further connections ask nothing. */
public final class Credentials {
    private final Optional<Asker> asker;
    private final boolean onTerminal;
    private final Map<Text, Answer> proven = new ConcurrentHashMap<>();
    private final AtomicInteger openQuestions = new AtomicInteger();

    private Credentials(Optional<Asker> asker, boolean onTerminal) {
        this.asker = asker;
        this.onTerminal = onTerminal;
    }

    public static Credentials unattended() {
        return new Credentials(Optional.empty(), false);
    }

    public static Credentials asking(Asker asker) {
        return new Credentials(Optional.of(asker), false);
    }

    /** ssh prompts on the terminal by itself; {@code asker} gets all other prompts. */
    public static Credentials onTerminal(Asker asker) {
        return new Credentials(Optional.of(asker), true);
    }

    /** For a background connection: it reuses the passwords that have worked, and declines all other prompts. */
    public Credentials withoutQuestions() {
        Credentials quiet = new Credentials(asker.map(unused -> question -> completedFuture(Optional.empty())), false);
        quiet.proven.putAll(proven);
        return quiet;
    }

    public static ConnectionException declined() {
        return ConnectionException.needingUser(Text.of("connection.declined"), "");
    }

    public boolean canAsk() {
        return asker.isPresent();
    }

    public boolean isOnTerminal() {
        return onTerminal;
    }

    /** Whether a prompt is open. The time that the user takes must not count towards the host's timeout. */
    public boolean isAsking() {
        return openQuestions.get() > 0;
    }

    public Attempt attempt() {
        return new Attempt();
    }

    /** One login attempt. If a prompt appears twice in it, the first answer was wrong. */
    public final class Attempt {
        private final Set<Text> asked = ConcurrentHashMap.newKeySet();
        private final Map<Text, Answer> lasting = new ConcurrentHashMap<>();
        private volatile boolean declined;

        /** Cancelling the future withdraws the question. */
        public CompletableFuture<Optional<Answer>> answer(Challenge question) {
            boolean repeated = !asked.add(question.text());
            if (repeated) {
                proven.remove(question.text());
            }
            Optional<Answer> known = Optional.ofNullable(proven.get(question.text()));
            if (known.isPresent() || asker.isEmpty()) {
                return completedFuture(known);
            }
            openQuestions.incrementAndGet();
            CompletableFuture<Optional<Answer>> given =
                    asker.get().ask(new Challenge(question.kind(), question.host(), question.text(), repeated));
            Futures.afterwards(given, Runnable::run, openQuestions::decrementAndGet);
            CompletableFuture<Optional<Answer>> noted = given.thenApply(answer -> note(question, answer));
            Futures.afterwards(noted, Runnable::run, () -> given.cancel(false));
            return noted;
        }

        public void succeeded() {
            proven.putAll(lasting);
        }

        public void wasRefused() {
            asked.forEach(proven::remove);
        }

        public boolean wasDeclined() {
            return declined;
        }

        private Optional<Answer> note(Challenge question, Optional<Answer> answer) {
            declined = answer.isEmpty();
            if (question.kind() == Challenge.Kind.PASSWORD || question.kind() == Challenge.Kind.ACCOUNT) {
                answer.ifPresent(given -> lasting.put(question.text(), given));
            }
            return answer;
        }
    }
}
