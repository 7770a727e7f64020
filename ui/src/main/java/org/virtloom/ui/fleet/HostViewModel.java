package org.virtloom.ui.fleet;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.ConnectionException;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Opener;
import org.virtloom.connection.inventory.Change;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.host.HostInfo;
import org.virtloom.model.job.DomainJob;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.common.Command;
import org.virtloom.ui.common.Notices;
import org.virtloom.ui.common.Problem;
import org.virtloom.ui.common.Signal;
import org.virtloom.ui.common.Tone;

/** One host of the connection list, and its machines while it is connected. */
public final class HostViewModel {
    /** Where a connection stands. */
    public enum State {
        DISCONNECTED,
        CONNECTING,
        CONNECTED,
        FAILED
    }

    private static final Logger LOG = LoggerFactory.getLogger(HostViewModel.class);

    private final HostServices services;
    private final Supplier<ClientConfig> config;
    private final BlockJobNews blockJobs;
    private final DomainJobNews domainJobs;
    private final Signal changed = new Signal();
    private final Signal sampled = new Signal();
    private final ObjectProperty<State> state = new SimpleObjectProperty<>(State.DISCONNECTED);

    // Machines outlive a disconnection, so that their windows come back to life with the host.
    private final Map<UUID, MachineViewModel> machines = new LinkedHashMap<>();
    private final Map<Object, Set<UUID>> visibleRows = new HashMap<>();
    private final Map<Object, Set<UUID>> inspected = new HashMap<>();
    private HostEntry entry;
    private @Nullable HostSession session;
    private Optional<Problem> problem = Optional.empty();
    private Optional<Problem> pollProblem = Optional.empty();
    private Optional<HostInfo> info = Optional.empty();

    HostViewModel(
            HostEntry entry,
            HostServices services,
            Supplier<ClientConfig> config,
            BlockJobNews blockJobs,
            DomainJobNews domainJobs) {
        this.domainJobs = domainJobs;
        this.blockJobs = blockJobs;
        this.entry = entry;
        this.services = services;
        this.config = config;
    }

    public HostEntry entry() {
        return entry;
    }

    public String name() {
        return entry.name();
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
        return session != null;
    }

    public boolean isReadOnly() {
        return entry.connection().readOnly();
    }

    /** Why the last attempt failed, or the connection ended. */
    public Optional<Problem> problem() {
        return problem;
    }

    public Optional<Problem> pollProblem() {
        return pollProblem;
    }

    public Optional<HostInfo> info() {
        return info;
    }

    /** The URI that is connected, which an edited alias may no longer name. */
    public Optional<LibvirtUri> uri() {
        return session == null ? entry.uri() : Optional.of(session.endpoint().uri());
    }

    public List<MachineViewModel> machines() {
        return machines.values().stream().filter(MachineViewModel::isPresent).toList();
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
        services.notices().dismiss(noticeKey());
        if (entry.uri().isEmpty()) {
            end(Optional.of(new Problem(entry.problem(), "")));
            return;
        }
        LOG.info("Connecting to {}", entry.address());
        session = new HostSession(
                new Endpoint(entry.uri().get(), isReadOnly(), config.get(), services.environment(), false),
                services,
                new HostSession.Listener() {
                    @Override
                    public void changed(List<Change> batch) {
                        apply(batch);
                    }

                    @Override
                    public void failed(Throwable cause) {
                        fail(Problem.of(cause));
                    }
                });
        problem = Optional.empty();
        state.set(State.CONNECTING);
        changed.fire();
    }

    public void disconnect() {
        services.notices().dismiss(noticeKey());
        end(Optional.empty());
    }

    /** Runs work on the open connection. */
    public <T> CompletableFuture<T> withDriver(Function<Driver, CompletableFuture<T>> work) {
        return session == null
                ? failedFuture(new ConnectionException(Messages.get("connection.closed")))
                : session.driver().thenCompose(work);
    }

    /** For work that needs connections of its own. It goes on working after this host is disconnected. */
    public Opener opener() {
        return session == null
                ? () -> failedFuture(new ConnectionException(Messages.get("connection.closed")))
                : session.opener();
    }

    /** Says which machines a table has on screen; {@code viewer} tells one caller from another. */
    public void setVisibleRows(Object viewer, Set<UUID> uuids) {
        setAttention(visibleRows, viewer, uuids);
    }

    public void setInspected(Object viewer, Set<UUID> uuids) {
        setAttention(inspected, viewer, uuids);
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
        boolean reopen = session != null && updated.connection().readOnly() != isReadOnly();
        entry = updated;
        if (reopen) {
            disconnect();
            connect();
        }
        machines.values().forEach(MachineViewModel::notifyChanged);
        changed.fire();
    }

    void applyPreferences() {
        inventory().ifPresent(inventory -> inventory.setInterval(services.pollInterval()));
        machines.values().forEach(MachineViewModel::notifyChanged);
        changed.fire();
    }

    boolean showsTitles() {
        return services.settings().settings().getValue().preferences().showTitles();
    }

    private void apply(List<Change> batch) {
        for (Change change : batch) {
            if (change instanceof Change.Sampled figures) {
                machine(figures.uuid()).ifPresent(machine -> machine.setSample(figures.sample()));
            } else if (change instanceof Change.DomainSeen seen) {
                machines.computeIfAbsent(
                                seen.domain().uuid(), uuid -> new MachineViewModel(this, seen.domain(), seen.history()))
                        .setDomain(seen.domain(), seen.history());
            } else if (change instanceof Change.OutlineRead read) {
                machine(read.uuid()).ifPresent(machine -> machine.setOutline(read.outline()));
            } else if (change instanceof Change.DiskErrorsRead read) {
                machine(read.uuid()).ifPresent(machine -> machine.setDiskErrors(read.errors()));
            } else if (change instanceof Change.UnplugRefused refusal) {
                machine(refusal.uuid())
                        .filter(machine -> machine.unplugging().remove(refusal.alias()))
                        .ifPresent(machine -> services.notices()
                                .warn(Messages.get("devices.unplugRefused", machine.name(), refusal.alias())));
            } else if (change instanceof Change.BlockJobRead read) {
                machine(read.uuid()).ifPresent(machine -> blockJobs.read(machine, read.job()));
            } else if (change instanceof Change.BlockJobEnded ended) {
                machine(ended.uuid()).ifPresent(machine -> blockJobs.ended(machine, ended.disk(), ended.end()));
            } else if (change instanceof Change.DomainJobRead read) {
                machine(read.uuid()).ifPresent(machine -> domainJobs.read(machine, read.job()));
            } else if (change instanceof Change.DomainJobEnded ended) {
                machine(ended.uuid()).ifPresent(machine -> domainJobs.ended(machine, ended.result()));
            } else if (change instanceof Change.DomainGone gone) {
                Optional.ofNullable(machines.remove(gone.uuid())).ifPresent(MachineViewModel::setAbsent);
            } else if (change instanceof Change.HostDescribed described) {
                info = Optional.of(described.info());
            } else if (change instanceof Change.PollOutcome outcome) {
                pollProblem = outcome.failure().map(Problem::of);
            } else if (change instanceof Change.Listed) {
                state.set(State.CONNECTED);
                sendAttention();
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

    private void fail(Problem cause) {
        LOG.info("{}: {} {}", entry.address(), cause.cause(), cause.detail());
        if (is(State.CONNECTED)) {
            Command reconnect = Command.always("reconnect", Messages.get("hosts.reconnect"), this::connect);
            services.notices()
                    .show(new Notices.Notice(
                            noticeKey(),
                            Tone.BAD,
                            Messages.get("hosts.lost", name(), cause.cause()),
                            cause.detail(),
                            List.of(reconnect)));
        }
        end(Optional.of(cause));
    }

    private void end(Optional<Problem> cause) {
        if (session != null) {
            session.close();
            session = null;
        }
        problem = cause;
        pollProblem = Optional.empty();
        state.set(cause.isPresent() ? State.FAILED : State.DISCONNECTED);
        machines.values().forEach(MachineViewModel::setAbsent);
        changed.fire();
    }

    private void setAttention(Map<Object, Set<UUID>> byViewer, Object viewer, Set<UUID> uuids) {
        Set<UUID> before = uuids.isEmpty() ? byViewer.remove(viewer) : byViewer.put(viewer, uuids);
        if (!uuids.equals(requireNonNullElse(before, Set.of()))) {
            sendAttention();
        }
    }

    private void sendAttention() {
        inventory().ifPresent(inventory -> inventory.watch(union(visibleRows), union(inspected)));
    }

    private static Set<UUID> union(Map<Object, Set<UUID>> byViewer) {
        return byViewer.values().stream().flatMap(Set::stream).collect(Collectors.toSet());
    }

    private Optional<MachineViewModel> machine(UUID uuid) {
        return Optional.ofNullable(machines.get(uuid));
    }

    private Optional<Inventory> inventory() {
        return Optional.ofNullable(session).flatMap(HostSession::inventory);
    }

    private String noticeKey() {
        return "host " + entry.target();
    }
}
