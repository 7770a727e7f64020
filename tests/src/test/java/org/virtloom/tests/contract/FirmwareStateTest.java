package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.creation.Cloning;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.create.CloneMachine;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.operation.delete.DeleteMachine;
import org.virtloom.model.creation.Blueprint;
import org.virtloom.model.creation.ClonePlan;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.creation.OwnFiles;
import org.virtloom.model.creation.Step;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.storage.Pool;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.inventory.RecordingDriver;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.LabTpm;
import org.virtloom.tests.lab.OnEachLibvirt;
import org.virtloom.tests.lab.Operations;
import org.virtloom.tests.lab.Plans;
import org.virtloom.tests.operation.Samples;

/** UEFI variables and a TPM's state are deleted only with the one machine that they belong to. */
@LabTest
@Tag("creation")
class FirmwareStateTest {
    private static final String CANNOT_START = "<kernel>/nowhere/kernel</kernel></os>";

    @TempDir
    Path folder;

    private final UUID first = UUID.randomUUID();
    private final UUID second = UUID.randomUUID();

    @AfterEach
    void discard(LabHost host) {
        Stream.of(first, second).forEach(host::discard);
    }

    @OnEachLibvirt
    void anImportThatFailsToStartLeavesTheStateThatWasThere(LabHost host) {
        for (LabTpm tpm : List.of(LabTpm.usual(host, first), LabTpm.named(host, first))) {
            String xml = tpm.addedTo(plain(first)).replace("</os>", CANNOT_START);
            assertThat(Operations.refusal(make(host, Blueprint.of(List.of(), xml, List.of(), List.of()), true)))
                    .contains("/nowhere/kernel");
            assertThat(host.virsh("list", "--all", "--uuid")).doesNotContain(first.toString());
            tpm.assertKept();
        }
    }

    @OnEachLibvirt
    void anImportThatFailsToStartLeavesTheVariablesOfItsName(LabHost host) throws IOException {
        String xml = plain(first).replace("<os>", "<os firmware='efi'>").replace("'pc'", "'q35'");
        host.define(xml);
        host.virsh("start", first.toString(), "--paused");
        Path variables = Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(host.virsh("dumpxml", first.toString()))));
        host.virsh("destroy", first.toString());
        host.virsh("undefine", first.toString(), "--keep-nvram");
        byte[] before = Files.readAllBytes(variables);

        Blueprint again = Blueprint.of(List.of(), xml.replace("</os>", CANNOT_START), List.of(), List.of());
        assertThat(Operations.refusal(make(host, again, true))).contains("/nowhere/kernel");
        assertThat(variables).hasBinaryContent(before);
    }

    @OnEachLibvirt
    void aBrandNewMachineThatFailsToStartLeavesNoState(LabHost host) {
        LabTpm tpm = LabTpm.usual(host, first);
        try (Driver driver = Drivers.open(host.uri())) {
            InstallPlan plan = Plans.of(
                    Plans.offer(driver, host),
                    new MachineRequest(
                            new Origin.Empty(false),
                            new Hardware(
                                    "fresh",
                                    first,
                                    OsProfile.builtIn().get(0),
                                    64,
                                    1,
                                    Hardware.Firmware.OWN,
                                    Optional.empty(),
                                    MachineDefaults.USUAL),
                            "",
                            0,
                            Optional.empty(),
                            Optional.empty()));
            Blueprint blueprint = plan.blueprint(tpm.addedTo(plain(first)).replace("</os>", CANNOT_START));
            assertThat(Operations.refusal(make(host, blueprint, true))).contains("/nowhere/kernel");
        }
        assertThat(tpm.folder()).doesNotExist();
    }

    @OnEachLibvirt
    void theTrialBeforeAnUploadLeavesTheState(LabHost host) throws IOException {
        LabTpm tpm = LabTpm.usual(host, first);
        Step upload = new Step.Import(
                Samples.image(Files.write(folder.resolve("disc"), new byte[1])), "no-such-pool", "disc");
        Blueprint blueprint = Blueprint.of(List.of(upload), tpm.addedTo(plain(first)), List.of(), List.of());
        assertThat(Operations.refusal(make(host, blueprint, false))).contains("no-such-pool");
        tpm.assertKept();
    }

    @OnEachLibvirt
    void aCloneHasItsOwnTpmAndIsDeletedWithoutTheOriginals(LabHost host) {
        LabTpm tpm = LabTpm.named(host, first);
        host.define(tpm.addedTo(plain(first)));
        try (Driver driver = Drivers.open(host.uri())) {
            UUID clone = cloneOf(driver, first);
            assertThat(host.virsh("dumpxml", clone.toString()))
                    .contains("<tpm")
                    .doesNotContain(tpm.folder().toString());
            LabTpm own = LabTpm.usual(host, clone);
            delete(driver, clone);
            assertThat(own.folder()).doesNotExist();
            tpm.assertKept();
        }
    }

    @OnEachLibvirt
    void aStateThatAnotherMachineNamesOutlivesADeletion(LabHost host) {
        LabTpm tpm = LabTpm.named(host, first);
        host.define(tpm.addedTo(plain(first)));
        host.define(tpm.addedTo(plain(second)));
        try (Driver driver = Drivers.open(host.uri())) {
            delete(driver, second);
            tpm.assertKept();

            host.virsh(
                    "create",
                    host.write("transient.xml", tpm.addedTo(plain(second))).toString(),
                    "--paused");
            delete(driver, second);
            assertThat(host.virsh("list", "--all", "--uuid")).doesNotContain(second.toString());
            tpm.assertKept();
        }
    }

    @OnEachLibvirt
    void aDaemonWithoutTheFlagKeepsTheStateToo(LabHost host) {
        LabTpm tpm = LabTpm.usual(host, first);
        host.define(tpm.addedTo(plain(first)));
        try (Driver old = new RecordingDriver(
                Drivers.open(host.uri()),
                call -> call instanceof DomainUndefine undefine && (undefine.flags() & Flags.Undefine.KEEP_TPM) != 0)) {
            new Definitions(old).removeMoved(read(old, first), false).join();
        }
        assertThat(host.virsh("list", "--all", "--uuid")).doesNotContain(first.toString());
        tpm.assertKept();
    }

    @OnEachLibvirt
    void variablesAreCopiedForACloneAndKeptWhileSharedInEachFormOfTheirs(LabHost host) {
        String flash = "<loader readonly='yes' type='pflash'>/usr/share/OVMF/OVMF_CODE_4M.fd</loader>";
        Map<String, String> forms = new LinkedHashMap<>();
        forms.put("text_VARS.fd", flash + "<nvram>%s</nvram>");
        forms.put("source_VARS.fd", flash + "<nvram type='file'><source file='%s'/></nvram>");
        if (host.isAtLeast(12, 1)) {
            forms.put("store.json", "<loader type='rom'>/usr/share/ovmf/OVMF.fd</loader><varstore path='%s'/>");
        }
        try (Driver driver = Drivers.open(host.uri())) {
            forms.forEach((name, form) -> {
                Path variables = host.write(name, "boot entries");
                Stream.of(first, second)
                        .forEach(
                                uuid -> host.define(plain(uuid).replace("</os>", form.formatted(variables) + "</os>")));
                UUID clone = cloneOf(driver, first);
                Path copy =
                        Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(host.virsh("dumpxml", clone.toString()))));
                assertThat(copy).isNotEqualTo(variables).content().startsWith("boot entries");
                delete(driver, clone);
                assertThat(copy).doesNotExist();
                delete(driver, second);
                assertThat(variables).exists();
                delete(driver, first);
                assertThat(variables).doesNotExist();
            });
        }
    }

    private static UUID cloneOf(Driver driver, UUID original) {
        CloneSource source = new Cloning(driver).survey(read(driver, original)).join();
        return Operations.succeed(
                        driver,
                        target -> new CloneMachine(
                                target, new ClonePlan(source, "copy", false, new Pool("", "", "", 0), Set.of())))
                .value()
                .orElseThrow();
    }

    private static void delete(Driver driver, UUID uuid) {
        Domain domain = read(driver, uuid);
        Operations.succeed(driver, host -> new DeleteMachine(host, domain, List.of()));
    }

    private static Domain read(Driver driver, UUID uuid) {
        return new Domains(driver).read(uuid).join().orElseThrow();
    }

    private static Outcome<UUID> make(LabHost host, Blueprint blueprint, boolean boot) {
        try (Driver driver = Drivers.open(host.uri())) {
            return Operations.run(driver, target -> new CreateMachine(target, blueprint, boot));
        }
    }

    private static String plain(UUID uuid) {
        return DomainSamples.diskless("tpm-" + uuid.toString().substring(0, 8), uuid);
    }

    @OnEachLibvirt
    void aRenamedMachinesVariablesAndLogStayItsOwn(LabHost host) throws IOException {
        Path log = host.folder().resolve("former-serial.log");
        try (Driver driver = Drivers.open(host.uri())) {
            HostOffer offer = Plans.offer(driver, host);
            Function<UUID, Blueprint> former = uuid -> Plans.of(
                            offer,
                            new MachineRequest(
                                    new Origin.Empty(false),
                                    new Hardware(
                                            "former",
                                            uuid,
                                            OsProfile.builtIn().get(0),
                                            128,
                                            1,
                                            Hardware.Firmware.UEFI,
                                            Optional.empty(),
                                            MachineDefaults.USUAL),
                                    "",
                                    0,
                                    Optional.empty(),
                                    Optional.empty()))
                    .blueprint();
            Operations.succeed(driver, target -> new CreateMachine(target, former.apply(first), true));
            String stated = host.virsh("dumpxml", "former");
            Path variables = Path.of(UefiVariables.fileOf(XmlParser.parseTrusted(stated)));
            host.virsh("destroy", "former");
            // Before 9.2, libvirt does not write the file into the definition by itself.
            XmlElement pinned = XmlParser.parseTrusted(host.virsh("dumpxml", "former"));
            OwnFiles.nameVariables(pinned, variables.toString());
            host.define(pinned.toXml()
                    .replaceAll("(?s)<console.*</console>", "")
                    .replaceAll("(?s)<serial.*</serial>", "<serial type='file'><source path='" + log + "'/></serial>"));
            host.virsh("domrename", "former", "renamed");
            byte[] before = Files.readAllBytes(variables);

            Domain renamed = new Domains(driver).read(first).join().orElseThrow();
            ClonePlan clone = new ClonePlan(
                    new Cloning(driver).survey(renamed).join(), "former", false, new Pool("", "", "", 0), Set.of());
            assertThat(clone.findings()).isEmpty();
            for (Function<Host, Operation<?, UUID>> make : List.<Function<Host, Operation<?, UUID>>>of(
                    target -> new CloneMachine(target, clone),
                    target -> new CreateMachine(target, former.apply(second), false))) {
                UUID made = Operations.succeed(driver, make).value().orElseThrow();
                try {
                    host.virsh("start", "former", "--paused");
                    assertThat(host.virsh("dumpxml", "former"))
                            .contains("former-2_VARS")
                            .doesNotContain(variables.toString(), log.toString());
                } finally {
                    host.discard(made);
                }
            }
            assertThat(variables).hasBinaryContent(before);
        }
    }
}
