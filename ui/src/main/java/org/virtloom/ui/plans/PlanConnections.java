package org.virtloom.ui.plans;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.DriverSource;
import org.virtloom.connection.driver.HostQuery;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.login.Credentials;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.plan.PlanHosts;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.ListedMachine;
import org.virtloom.ui.settings.SavedConnection;

/** The connections of one run. Those that it opens itself never ask for a login. */
public final class PlanConnections implements PlanHosts, AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    private final DriverSource drivers;
    private final Environment environment;
    private final ClientConfig config;
    private final List<SavedConnection> saved;
    private final Map<String, Host> borrowed;
    private final Map<String, UnattendedHost> opened = new HashMap<>();

    /** {@code borrowed} has the hosts that are connected already, by URI or alias. */
    public PlanConnections(
            DriverSource drivers,
            Environment environment,
            ClientConfig config,
            List<SavedConnection> saved,
            Map<String, Host> borrowed) {
        this.drivers = drivers;
        this.environment = environment;
        this.config = config;
        this.saved = saved;
        this.borrowed = borrowed;
    }

    @Override
    public String nameOf(String target) {
        return entry(target).name();
    }

    @Override
    public CompletableFuture<Host> connect(String target) throws InputException {
        if (entry(target).connection().readOnly()) {
            throw new InputException(Text.of("plans.readOnly"));
        }
        if (borrowed.containsKey(target)) {
            return completedFuture(requireNonNull(borrowed.get(target)));
        }
        Endpoint endpoint = new Endpoint(config.resolve(target), false, config, environment, Credentials.unattended());
        return opened.computeIfAbsent(
                        target, unused -> new UnattendedHost(nameOf(target), drivers, endpoint, Optional.of(PATIENCE)))
                .connected();
    }

    @Override
    public HostQuery<List<Domain>> machines(String target, Plan.Machines wanted) {
        List<String> names = List.of(target, nameOf(target));
        return ListedMachine.query(target, config, wanted instanceof Plan.Search search ? search.text() : "", false)
                .map(all -> all.stream()
                        .map(each -> new ListedMachine(names, each.domain(), each.outline(), each.addresses()))
                        .toList())
                .map(all -> PlanScope.among(all, wanted).stream()
                        .map(ListedMachine::domain)
                        .toList());
    }

    @Override
    public void missed(Plan plan, PlanRun.Result result) {
        Job<Done> job = new Job<>(Job.Description.of(Text.of("plans.run.title", plan.name()), ""), drivers.scheduler());
        job.trace().setPlan(plan.name());
        job.end(Outcome.of(Outcome.Kind.FAILED, result.line()));
        job.trace()
                .recordIn(
                        drivers.activity(),
                        Optional.of(entry(result.host()).ref()),
                        result.machine().map(uuid -> new MachineRef(uuid, result.name())));
    }

    @Override
    public void close() {
        opened.values().forEach(UnattendedHost::close);
    }

    private HostEntry entry(String target) {
        return HostEntry.of(
                saved.stream()
                        .filter(each -> each.target().equals(target))
                        .findFirst()
                        .orElse(new SavedConnection(target, "", false, false)),
                HostEntry.Origin.TEMPORARY,
                false,
                config);
    }
}
