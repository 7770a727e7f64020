package org.virtloom.ui.cli;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.media.LocalMedia;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.query.ChoiceQueries;
import org.virtloom.model.creation.Appliance;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.InstallAdvice;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.Installable;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.Medium;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.creation.Proposal;
import org.virtloom.model.creation.Step;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.os.OsCatalog;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.ui.settings.SettingsFile;
import picocli.CommandLine;

/** {@code virtloom import}. It makes the machine that the wizard would propose. */
@CommandLine.Command(name = "import", sortOptions = false)
final class ImportCommand extends OperationCommand {
    @CommandLine.Parameters(paramLabel = "FILE", descriptionKey = "import.file")
    @Nullable
    Path file;

    @CommandLine.Option(names = "--name", paramLabel = "NAME")
    Optional<String> name = Optional.empty();

    @CommandLine.Option(names = "--pool", paramLabel = "POOL", descriptionKey = "import.pool")
    Optional<String> pool = Optional.empty();

    @CommandLine.Option(names = "--start", descriptionKey = "import.start")
    boolean start;

    @Override
    List<MachineTask<?>> tasks(OpenHosts hosts, String target) throws InputException {
        Text badName = name.map(HostObject::nameObstacle).orElse(Text.NONE);
        if (!badName.isEmpty()) {
            throw new InputException(badName);
        }
        Installable content = LocalMedia.read(requireNonNull(file).toAbsolutePath());
        Host host = hosts.connect(target);
        HostOffer offer = host.read(ChoiceQueries.forNewMachine(host.uri(), "")).join();
        CreateMachine operation = content instanceof Installable.Definition definition
                ? define(host, offer, definition)
                : install(host, offer, content);
        return List.of(new MachineTask<>(
                new MachineTask.Subject(operation.blueprint().name(), Optional.empty()),
                operation,
                operation::check,
                blueprint -> words(blueprint, host)));
    }

    // The plan lists what cannot be imported from the appliance, and where its disks will be stored.
    @Override
    boolean printsPlanFirst() {
        return true;
    }

    private CreateMachine define(Host host, HostOffer offer, Installable.Definition definition) throws InputException {
        if (pool.isPresent()) {
            throw new InputException(Text.of("cli.poolWithXml"));
        }
        String xml = name.map(other -> definition.named(other, UUID.randomUUID(), offer.machineNames()))
                .orElse(definition.xml());
        Blueprint blueprint = Blueprint.of(List.of(), xml, List.of(), List.of());
        return new CreateMachine(host, blueprint, start, InstallAdvice.ofResources(blueprint, offer));
    }

    private CreateMachine install(Host host, HostOffer offer, Installable content) throws InputException {
        Environment environment = requireNonNull(parent).environment;
        MachineDefaults defaults = new SettingsFile(AppFolders.of(environment).settingsFile(), warning -> {})
                .peek()
                .preferences()
                .newMachines();
        OsProfile system = Proposal.systemOf(content, OsCatalog.load(environment))
                .orElse(OsProfile.builtIn().get(0));
        Proposal proposal = new Proposal(offer, originOf(host, content), system, defaults);
        String into = pool.orElse(proposal.pool());
        if (offer.pool(into).isEmpty()) {
            throw new InputException(Text.of("creation.noSuchPool", into));
        }
        InstallPlan plan = new InstallPlan(
                offer,
                proposal.request(name.orElse(proposal.name()), into),
                host.read(ChoiceQueries.volumeNames(offer, into)).join());
        Blueprint blueprint = plan.blueprint();
        return new CreateMachine(host, blueprint, start, plan.advice(blueprint));
    }

    // A disk image is always copied, since the machine would write to it. An ISO image can be used in place.
    private static Origin originOf(Host host, Installable content) {
        if (content instanceof Medium medium) {
            return Origin.of(
                    medium.header().isDisc()
                            ? host.read(ChoiceQueries.placement(medium, host.endpoint()))
                                    .join()
                                    .medium()
                            : medium);
        }
        return new Origin.Imported((Appliance) content);
    }

    private static List<Text> words(Blueprint blueprint, Host host) {
        return Stream.concat(
                        blueprint.steps().stream().map(Step::words),
                        Stream.of(Text.of("creation.step.define", blueprint.name(), host.name())))
                .toList();
    }
}
