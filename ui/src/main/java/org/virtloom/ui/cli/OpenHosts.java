package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletionException;
import org.virtloom.connection.Connector;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.model.activity.Source;
import org.virtloom.model.conf.ClientConfig;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.activity.ActivityStore;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.ListedMachine;
import org.virtloom.ui.plans.PlanFiles;
import org.virtloom.ui.plans.PlanFollowing;
import org.virtloom.ui.plans.PlanScope;
import org.virtloom.ui.settings.SavedConnection;

/** The hosts that one command has connected to. */
final class OpenHosts implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final RootCommand root;
    private final ClientConfig config;
    private final ActivityStore activity;
    private final Connector connector;
    private final Map<String, UnattendedHost> open = new LinkedHashMap<>();

    OpenHosts(RootCommand root, ClientConfig config) {
        this.root = root;
        this.config = config;
        activity = ActivityStore.forCommand(root.environment, Source.COMMAND, root.terminal::complain);
        connector = new Connector(Scheduler.SYSTEM, activity);
    }

    /** Blocks until the host of a URI or alias is connected. */
    Host connect(String target) throws InputException {
        if (!open.containsKey(target)) {
            Endpoint endpoint =
                    new Endpoint(config.resolve(target), false, config, root.environment, root.terminal.credentials());
            String name = HostEntry.of(
                            new SavedConnection(target, "", false, false), HostEntry.Origin.TEMPORARY, false, config)
                    .name();
            open.put(target, new UnattendedHost(name, connector, endpoint, Optional.of(PATIENCE)));
        }
        return requireNonNull(open.get(target)).connected().join();
    }

    /** The machines that a name or a search means. It fails when there is none. */
    List<Domain> machines(String target, String search) throws InputException {
        return ListedMachine.choose(
                        connect(target)
                                .read(ListedMachine.query(target, config, search, false))
                                .join(),
                        search,
                        false)
                .stream()
                .map(ListedMachine::domain)
                .toList();
    }

    /** Updates the backup plans for machines that have moved, and warns the user if that fails. */
    void followInPlans(Host source, Host destination, Set<UUID> machines) {
        PlanFollowing following = new PlanFollowing(new PlanFiles(AppFolders.of(root.environment)), config);
        String from = targetOf(source);
        try {
            if (following.concerns(from)) {
                for (ListedMachine machine : destination
                        .read(ListedMachine.query(from, config, "", true))
                        .join()) {
                    Domain domain = machine.domain();
                    if (machines.contains(domain.uuid())) {
                        following.note(
                                new Plan.Moved(domain.uuid(), domain.name(), from, targetOf(destination)),
                                wanted -> PlanScope.takesIn(machine, wanted));
                    }
                }
            }
        } catch (InputException | CompletionException failure) {
            root.terminal.complain(Messages.get(
                    "plans.notFollowedTo",
                    destination.name(),
                    Failures.of(failure).cause()));
        }
    }

    private String targetOf(Host host) {
        return open.entrySet().stream()
                .filter(each -> host.equals(each.getValue().connected().getNow(null)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseThrow();
    }

    @Override
    public void close() {
        open.values().forEach(UnattendedHost::close);
        activity.close();
        connector.disconnected().join();
    }
}
