package org.virtloom.ui.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.Diagnosis;
import org.virtloom.connection.api.host.HostFacts;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;

/** One host of the connection list, and its machines while it is connected. */
public final class HostViewModel {
    /** Where a connection stands. */
    public enum State {
        DISCONNECTED,
        CONNECTING,
        CONNECTED,
        /** It broke. The machines stay in view, and it is tried again unless the login was refused. */
        LOST,
        FAILED
    }

    private static final Logger LOG = LoggerFactory.getLogger(HostViewModel.class);

    private final HostServices services;
    private final Supplier<ClientConfig> config;
    private final HostMachines machines;
    private final Reconnection reconnection;
    private final AddressBook addresses;
    private final EventLog events;
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();
    private final ObjectProperty<State> state = new SimpleObjectProperty<>(State.DISCONNECTED);

    private final ShownMachines visibleRows = new ShownMachines(this::sendAttention);
    private final ShownMachines inspected = new ShownMachines(this::sendAttention);
    private HostEntry entry;
    private String name;
    private @Nullable Endpoint endpoint;
    private @Nullable HostSession session;
    private CompletableFuture<Done> back = completedFuture(Done.DONE);
    private Optional<Failure> problem = Optional.empty();
    private Optional<Failure> pollProblem = Optional.empty();
    private Optional<HostInfo> info = Optional.empty();

    HostViewModel(
            HostEntry entry,
            HostServices services,
            Supplier<ClientConfig> config,
            BlockJobNews blockJobs,
            DomainJobNews domainJobs,
            EventLog events) {
        this.events = events;
        addresses = new AddressBook(this, services.ui());
        machines = new HostMachines(this, services.notices(), blockJobs, domainJobs);
        reconnection = new Reconnection(services.ui(), this::open);
        this.entry = entry;
        name = entry.name();
        this.services = services;
        this.config = config;
    }

    public HostEntry entry() {
        return entry;
    }

    public String name() {
        return name;
    }

    public ObservableValue<State> state() {
        return state;
    }

    public boolean is(State wanted) {
        return state.get() == wanted;
    }

    /** This computer, which the host may or may not be. */
    public Environment environment() {
        return services.environment();
    }

    public boolean isOpen() {
        return endpoint != null;
    }

    public boolean isReadOnly() {
        return entry.connection().readOnly();
    }

    /** Why the last attempt failed, or the connection ended. */
    public Optional<Failure> problem() {
        return problem;
    }

    public Optional<Failure> pollProblem() {
        return pollProblem;
    }

    public Optional<HostInfo> info() {
        return info;
    }

    /** The URI that is connected, which an edited alias may no longer name. */
    public Optional<LibvirtUri> uri() {
        return endpoint == null ? entry.uri() : Optional.of(endpoint.uri());
    }

    /** How the open connection was made; a display is reached the same way. */
    public Optional<Endpoint> endpoint() {
        return Optional.ofNullable(endpoint);
    }
    /** While the connection is lost, these are stale. */
    public List<MachineViewModel> machines() {
        return machines.listed();
    }

    /** Grows whenever a machine's label or tags change. */
    public long naming() {
        return machines.naming();
    }

    public AddressBook addresses() {
        return addresses;
    }

    /** Fires when the host's state, its entry, or any machine's name or state changes. */
    public Signal changed() {
        return changed;
    }

    /** Fires after each batch of new figures. */
    public Signal sampled() {
        return sampled;
    }

    public void connect() {
        if (session != null) {
            return;
        }
        reconnection.reset();
        if (is(State.LOST)) {
            open();
            return;
        }
        if (entry.uri().isEmpty()) {
            end(Optional.of(new Failure(Text.verbatim(entry.problem()), "")));
            return;
        }
        endpoint = endpointFor(entry.uri().get(), isReadOnly(), config.get());
        open();
        problem = Optional.empty();
        state.set(State.CONNECTING);
        changed.fire();
    }

    /** Connects once more, beside any open connection. Both callbacks run on the UI thread. */
    public CompletableFuture<Boolean> diagnose(Consumer<Diagnosis.Result> step, Runnable ended) {
        Optional<Endpoint> current = Optional.ofNullable(endpoint);
        boolean readOnly = isReadOnly();
        ClientConfig now = config.get();
        CompletableFuture<Boolean> walk = Diagnosis.run(
                entry.target(),
                now,
                uri -> current.filter(open -> open.uri().equals(uri)).orElseGet(() -> endpointFor(uri, readOnly, now)),
                result -> services.ui().execute(() -> step.accept(result)));
        Futures.afterwards(walk, services.ui(), ended);
        return walk;
    }

    public void disconnect() {
        services.notices().dismiss(noticeKey());
        end(Optional.empty());
    }

    /** Runs work on the open connection. */
    public <T> CompletableFuture<T> withDriver(Function<Driver, CompletableFuture<T>> work) {
        return session == null || is(State.LOST)
                ? failedFuture(new ConnectionException(Text.of("connection.closed")))
                : session.driver().thenCompose(work);
    }

    /** Runs a read once a broken connection is back. It fails if the user disconnects first. */
    public <T> CompletableFuture<T> whenBack(Function<Driver, CompletableFuture<T>> read) {
        // A call fails a moment before its connection is known to have ended.
        return withDriver(driver -> new HostFacts(driver).describe())
                .handle((facts, failure) -> failure == null)
                .thenComposeAsync(answers -> answers ? completedFuture(Done.DONE) : afterLoss(), services.ui())
                .thenComposeAsync(done -> withDriver(read), services.ui());
    }

    /** For work that needs connections of its own. It goes on working after this host is disconnected. */
    public Opener opener() {
        return session == null
                ? () -> failedFuture(new ConnectionException(Text.of("connection.closed")))
                : session.opener();
    }

    /** Says which machines a table has on screen; {@code viewer} tells one caller from another. */
    public void setVisibleRows(Object viewer, Set<UUID> uuids) {
        visibleRows.set(viewer, uuids);
    }

    public void setInspected(Object viewer, Set<UUID> uuids) {
        inspected.set(viewer, uuids);
    }

    /** Makes sure that the end of a block job which was just started is told. */
    public void expectBlockJob(UUID uuid, String disk) {
        inventory().ifPresent(inventory -> inventory.expectBlockJob(uuid, disk));
    }

    /** Makes sure that the end of a domain job which was just started is told. */
    public void expectDomainJob(UUID uuid, DomainJob.Operation operation) {
        inventory().ifPresent(inventory -> inventory.expectDomainJob(uuid, operation));
    }

    void refresh(UUID uuid) {
        inventory().ifPresent(inventory -> inventory.refresh(uuid));
    }

    void setEntry(HostEntry updated) {
        if (updated.equals(entry)) {
            return;
        }
        boolean reopen = isOpen() && updated.connection().readOnly() != isReadOnly();
        entry = updated;
        name = updated.name();
        if (reopen) {
            disconnect();
            connect();
        }
        machines.notifyChanged();
        changed.fire();
    }

    void applyPreferences() {
        inventory().ifPresent(inventory -> inventory.setInterval(services.pollInterval()));
        machines.notifyChanged();
        changed.fire();
    }

    boolean showsTitles() {
        return services.settings().settings().getValue().preferences().showTitles();
    }

    private Endpoint endpointFor(LibvirtUri uri, boolean readOnly, ClientConfig current) {
        return new Endpoint(uri, readOnly, current, services.environment(), Credentials.asking(services.asker()));
    }

    private void open() {
        LOG.info("Connecting to {}", entry.address());
        session = new HostSession(requireNonNull(endpoint), services, machines.histories(), new HostSession.Listener() {
            @Override
            public void changed(List<Change> batch) {
                apply(batch);
            }

            @Override
            public void failed(Throwable cause) {
                fail(cause);
            }
        });
    }

    private void apply(List<Change> batch) {
        for (Change change : batch) {
            machines.apply(change);
            if (change instanceof Change.Happened event) {
                events.add(name(), event);
            } else if (change instanceof Change.HostDescribed described) {
                info = Optional.of(described.info());
            } else if (change instanceof Change.PollOutcome outcome) {
                pollProblem = outcome.failure();
            } else if (change instanceof Change.Listed) {
                problem = Optional.empty();
                services.notices().dismiss(noticeKey());
                reconnection.connected();
                events.add(name(), EventKind.HOST_CONNECTED, "");
                state.set(State.CONNECTED);
                sendAttention();
                back.complete(Done.DONE);
            }
        }
        if (!batch.stream()
                .allMatch(change -> change instanceof Change.Sampled
                        || change instanceof Change.BlockJobRead
                        || change instanceof Change.DomainJobRead)) {
            changed.fire();
        }
        sampled.fire();
    }

    private void fail(Throwable failure) {
        Failure cause = Failures.of(failure);
        LOG.info("{}: {} {}", entry.address(), cause.cause(), cause.detail());
        if (is(State.CONNECTING)) {
            end(Optional.of(cause));
            return;
        }
        if (is(State.CONNECTED)) {
            reconnection.lost();
        }
        boolean retries = !ConnectionException.needsUser(failure);
        if (retries) {
            reconnection.schedule();
        }
        // A notice that was dismissed stays away until there is news.
        if (!problem.map(Failure::cause).equals(Optional.of(cause.cause()))) {
            services.notices()
                    .show(new Notices.Notice(
                            noticeKey(),
                            retries ? Tone.WARNING : Tone.BAD,
                            Messages.get("hosts.lost", name(), cause.cause())
                                    + (retries ? " " + Messages.get("hosts.retrying") : ""),
                            cause.detail(),
                            List.of(Command.always("reconnect", Messages.get("hosts.reconnect"), this::connect))));
        }
        closeSession(State.LOST, Optional.of(cause));
    }

    private CompletableFuture<Done> afterLoss() {
        if (isOpen() && back.isDone()) {
            back = new CompletableFuture<>();
        }
        return back;
    }

    private void end(Optional<Failure> cause) {
        endpoint = null;
        reconnection.reset();
        closeSession(cause.isPresent() ? State.FAILED : State.DISCONNECTED, cause);
        back.complete(Done.DONE);
    }

    private void closeSession(State next, Optional<Failure> cause) {
        if (session != null) {
            session.close();
            session = null;
        }
        if (cause.isPresent() ? !cause.map(Failure::cause).equals(problem.map(Failure::cause)) : is(State.CONNECTED)) {
            events.add(
                    name(),
                    cause.isPresent() ? EventKind.HOST_FAILED : EventKind.HOST_DISCONNECTED,
                    cause.map(Failure::cause).orElse(Text.NONE).toString());
        }
        problem = cause;
        pollProblem = Optional.empty();
        state.set(next);
        machines.setAbsent(next == State.LOST);
        changed.fire();
    }

    private void sendAttention() {
        inventory().ifPresent(inventory -> inventory.watch(visibleRows.all(), inspected.all()));
    }

    private Optional<Inventory> inventory() {
        return Optional.ofNullable(session).flatMap(HostSession::inventory);
    }

    private String noticeKey() {
        return "host " + entry.target();
    }
}
