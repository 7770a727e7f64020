package org.virtloom.ui.fleet.dashboard;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Worker;
import org.virtloom.model.activity.Alert;
import org.virtloom.model.activity.AlertBook;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.activity.AlertLedger;
import org.virtloom.ui.fleet.HostServices;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.plans.FailureAlarm;

/**
 * Announces each concern once, and remembers which were dismissed. A Virtloom instance writes only the concerns that it
 * sees begin or end, so an instance that lags behind does not repeat an alert. Concerns of simulated hosts are neither
 * announced nor saved.
 */
public final class Alerts implements AutoCloseable {
    private static final Duration BETWEEN_READS = Duration.ofSeconds(10);
    private static final int MOST_NAMED = 4;
    private static final Duration CLOSING = Duration.ofSeconds(10);

    private final HostServices services;
    private final Worker files = new Worker("alerts");
    private final AlertLedger ledger;
    private final long startMillis;
    private final Signal changed = new Signal();
    private final Map<String, Concern> open = new HashMap<>();
    private final Set<String> checkedScopes = new HashSet<>();
    private Optional<AlertBook> stored = Optional.empty();
    private AlertBook simulated = AlertBook.EMPTY;

    public Alerts(HostServices services, boolean demo) {
        this.services = services;
        startMillis = now();
        ledger = demo
                ? AlertLedger.inMemory()
                : AlertLedger.in(
                        AppFolders.of(services.environment()),
                        warning ->
                                services.ui().execute(() -> services.notices().warn(warning)));
        files.execute(this::read);
        files.every(BETWEEN_READS, this::read);
    }

    /** Waits for what was dismissed to be written. */
    @Override
    public void close() {
        files.finish(CLOSING);
    }

    Signal changed() {
        return changed;
    }

    /** Until the alerts are loaded, it is not known which were dismissed. */
    boolean isLoaded() {
        return stored.isPresent();
    }

    boolean isOpen(Alert alert) {
        return open.containsKey(alert.key())
                || stored.filter(book -> book.notes().containsKey(alert.key())).isPresent();
    }

    boolean isDismissed(Concern concern) {
        return (isSimulated(concern) ? simulated : stored.orElse(AlertBook.EMPTY)).isDismissed(concern.alert());
    }

    void setDismissed(List<Concern> concerns, boolean dismissed) {
        long now = now();
        change(concerns, (book, some) -> book.withDismissed(alertsOf(some), dismissed, now));
        changed.fire();
    }

    /** A concern that is missing has ended only if its scope is among those that are {@code known} now. */
    void follow(List<Concern> concerns, Set<String> known) {
        Set<String> keys = keysOf(concerns);
        List<Concern> ended = open.values().stream()
                .filter(concern -> !keys.contains(concern.alert().key())
                        && known.contains(concern.alert().scope()))
                .toList();
        open.keySet().removeAll(keysOf(ended));
        change(ended, (book, some) -> book.end(keysOf(some)));
        Set<String> unchecked = known.stream().filter(checkedScopes::add).collect(Collectors.toSet());
        if (!unchecked.isEmpty()) {
            store(book -> book.endEarlier(unchecked, keys, startMillis), before -> {});
        }
        List<Concern> begun = new ArrayList<>();
        for (Concern concern : concerns) {
            Concern before = open.put(concern.alert().key(), concern);
            if (before == null
                    || concern.alert().occurredMillis() > before.alert().occurredMillis()) {
                begun.add(concern);
            }
        }
        raise(begun);
    }

    private void raise(List<Concern> begun) {
        long now = now();
        List<Concern> real =
                begun.stream().filter(concern -> !isSimulated(concern)).toList();
        if (real.size() < begun.size()) {
            simulated = simulated.raise(
                    alertsOf(begun.stream().filter(Alerts::isSimulated).toList()), now);
        }
        if (!real.isEmpty()) {
            boolean wanted = services.settings().preferences().getValue().notifications();
            store(
                    book -> book.raise(alertsOf(real), now),
                    before -> announce(real.stream()
                            .filter(concern -> wanted && concern.alert().notifies() && before.isNews(concern.alert()))
                            .map(Concern::text)
                            .toList()));
        }
    }

    /** Concerns that appear together are announced in one notification. */
    private void announce(List<String> texts) {
        if (!texts.isEmpty()) {
            String message = Stream.concat(
                            texts.stream().limit(MOST_NAMED),
                            Stream.of(texts.size() - MOST_NAMED)
                                    .filter(more -> more > 0)
                                    .map(more -> Messages.get("jobs.quit.more", more)))
                    .collect(Collectors.joining("\n"));
            Worker.spawn(
                    "notification",
                    () -> new FailureAlarm(services.environment())
                            .notifyDesktop(Messages.get("fleet.alert.title", texts.size()), message));
        }
    }

    private void change(List<Concern> concerns, BiFunction<AlertBook, List<Concern>, AlertBook> change) {
        List<Concern> real =
                concerns.stream().filter(concern -> !isSimulated(concern)).toList();
        if (real.size() < concerns.size()) {
            simulated = change.apply(
                    simulated, concerns.stream().filter(Alerts::isSimulated).toList());
        }
        if (!real.isEmpty()) {
            store(book -> change.apply(book, real), before -> {});
        }
    }

    private void store(UnaryOperator<AlertBook> change, Consumer<AlertBook> withBookBefore) {
        files.execute(() -> {
            withBookBefore.accept(ledger.change(change));
            show();
        });
    }

    private void read() {
        ledger.read();
        show();
    }

    private void show() {
        Optional<AlertBook> book = Optional.of(ledger.book());
        services.ui().execute(() -> {
            if (!book.equals(stored)) {
                stored = book;
                changed.fire();
            }
        });
    }

    private long now() {
        return services.connector().scheduler().now().toEpochMilli();
    }

    private static boolean isSimulated(Concern concern) {
        return concern.host().entry().isSimulated();
    }

    private static List<Alert> alertsOf(List<Concern> concerns) {
        return concerns.stream().map(Concern::alert).toList();
    }

    private static Set<String> keysOf(List<Concern> concerns) {
        return concerns.stream().map(concern -> concern.alert().key()).collect(Collectors.toSet());
    }
}
