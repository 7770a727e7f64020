package org.virtloom.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.domain.Editing;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainDestroy;
import org.virtloom.connection.calls.DomainGetXml;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.DomainUndefine;
import org.virtloom.connection.driver.Driver;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.EditPlan;
import org.virtloom.model.edit.Mutation;
import org.virtloom.model.edit.Scope;
import org.virtloom.model.setting.DeviceSetting;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.tests.lab.Operations;

/** Each live call, and the virsh command that is shown for it, must leave a real daemon with the planned values. */
@LabTest
@Tag("editing")
class LiveStepsTest {
    @ParameterizedTest(name = "by virsh: {0}")
    @ValueSource(booleans = {false, true})
    void onQemu(boolean byVirsh, LabHost host) throws InputException {
        UUID uuid = UUID.randomUUID();
        Path image = host.folder().resolve(uuid + ".raw");
        Commands.output(host.asOwner(List.of("truncate", "-s", "1M", image.toString())));
        host.define(DomainSamples.diskless("-live it's", uuid)
                .replace("<vcpu>1</vcpu>", "<vcpu current='1'>2</vcpu><iothreads>1</iothreads>"));
        try (Driver driver = Drivers.open(host.uri())) {
            host.virsh("start", uuid.toString());
            Consumer<Mutation> apply = applier(host, host.uri(), driver, uuid, byVirsh);
            apply.accept(xml -> {
                DomainSetting.TITLE.write(xml, "--a 'title'");
                DomainSetting.DESCRIPTION.write(xml, "two\nlines");
                DomainSetting.VCPUS.write(xml, "2");
                Mutation.addDevice(Disks.create("disk", "virtio", "vda", Disks.Source.path(image.toString()), "raw"))
                        .apply(xml);
            });
            apply.accept(xml -> {
                Pin.of(xml).forEach(pin -> pin.write(xml, "0"));
                Mutation.onDevice("disk vda #1", disk -> Tunable.TOTAL_IOPS.write(disk, "50"))
                        .apply(xml);
            });
            apply.accept(Mutation.onDevice("disk vda #1", disk -> Tunable.READ_RATE.write(disk, "1")));
            assertThat(host.virsh("dumpxml", uuid.toString()))
                    .contains(
                            "<title>--a &apos;title&apos;</title>",
                            "two\nlines",
                            "<vcpupin vcpu='1' cpuset='0'/>",
                            "<emulatorpin cpuset='0'/>",
                            "<iothreadpin iothread='1' cpuset='0'/>",
                            "<total_iops_sec>50<",
                            "<read_bytes_sec>1048576<");
            apply.accept(xml -> Pin.of(xml).get(0).write(xml, ""));
            assertThat(host.virsh("vcpupin", uuid.toString(), "0"))
                    .endsWith(new HostChoices(driver).onlineCpus().join().toString());
            assertThat(host.virsh("dumpxml", uuid.toString(), "--inactive")).doesNotContain("title", "pin", "<disk");
        } finally {
            host.discard(uuid);
        }
    }

    @Test
    void aDisplaysPasswordChangesLive(LabHost host) throws InputException {
        UUID uuid = UUID.randomUUID();
        host.define(DomainSamples.diskless("password", uuid));
        try (Driver driver = Drivers.open(host.uri())) {
            host.virsh("start", uuid.toString());
            applier(host, host.uri(), driver, uuid, false)
                    .accept(Mutation.onDevice(
                            "graphics vnc #1", display -> DeviceSetting.PASSWORD.write(display, "x&y")));
            assertThat(host.virsh("dumpxml", uuid.toString(), "--security-info"))
                    .contains("passwd='x&amp;y'");
        } finally {
            host.discard(uuid);
        }
    }

    // The lab's QEMU driver has no cgroups. libvirt's test driver checks the same names and types.
    @ParameterizedTest(name = "by virsh: {0}")
    @ValueSource(booleans = {false, true})
    void limitsOnLibvirtsTestDriver(boolean byVirsh, LabHost host) throws InputException {
        String uri = host.testDriverUri("/default");
        try (Driver driver = Drivers.open(uri)) {
            UUID uuid = driver.call(new DomainDefine(
                            "<domain type='test'><name>tuned-" + byVirsh
                                    + "</name><memory>1048576</memory><os><type>hvm</type></os></domain>",
                            0))
                    .join()
                    .uuid();
            DomainRef ref = driver.call(new DomainLookup(uuid)).join();
            driver.call(new DomainStart(ref)).join();
            applier(host, uri, driver, uuid, byVirsh).accept(xml -> {
                DomainSetting.MEMORY.write(xml, "512");
                Tunable.HARD_LIMIT.write(xml, "2048");
                Tunable.IO_WEIGHT.write(xml, "300");
                Tunable.NUMA_NODES.write(xml, "0-1");
                new PerfEvent("page_faults").write(xml, Setting.ON);
            });
            String live = driver.call(new DomainGetXml(ref, 0)).join();
            driver.call(new DomainDestroy(ref)).join();
            driver.call(new DomainUndefine(ref, 0)).join();
            assertThat(live)
                    .contains(
                            "524288</currentMemory>",
                            "2097152</hard_limit>",
                            "<weight>300<",
                            "nodeset='0-1'",
                            "name='page_faults' enabled='yes'");
        }
    }

    private static Consumer<Mutation> applier(LabHost host, String uri, Driver driver, UUID uuid, boolean byVirsh)
            throws InputException {
        LibvirtUri parsed = LibvirtUri.parse(uri);
        Editing editing = new Editing(driver);
        return mutation -> {
            Domain domain = new Domains(driver).read(uuid).join().orElseThrow();
            Documents seen = editing.read(domain, true).join();
            EditPlan.Recipe recipe = documents -> EditPlan.of(documents, Scope.RUNNING, mutation);
            try {
                if (byVirsh) {
                    Commands.output(
                            host.asOwner(List.of("sh", "-ec", recipe.plan(seen).virshCommands(parsed, domain))));
                } else {
                    Operations.edit(driver, domain, seen, recipe);
                }
            } catch (InputException e) {
                throw new AssertionError(e);
            }
        };
    }
}
