package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.device.Device;
import org.virtloom.model.device.DeviceKind;
import org.virtloom.model.edit.Documents;
import org.virtloom.model.edit.PendingChanges;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.machine.detail.DetailTab;
import org.virtloom.ui.shell.TabAction;

/** Every form of a machine's devices and settings works as it opens, on a real daemon. */
@LabTest
@Tag("devices")
class EveryFormTest {
    private static final Set<DetailTab> TABS =
            Set.of(DetailTab.OVERVIEW, DetailTab.DISKS, DetailTab.INTERFACES, DetailTab.HARDWARE);

    /**
     * Any other action of those tabs must open a form that can be submitted. {@link PaletteTest} keeps their list
     * whole.
     */
    private static final Set<TabAction> LEFT_OUT = Set.of(
            // These have no form, or need a running machine or a container.
            TabAction.COPY_ADDRESS,
            TabAction.OPEN_SSH,
            TabAction.EJECT,
            TabAction.LINK_UP,
            TabAction.LINK_DOWN,
            TabAction.MOVE_DISK,
            TabAction.EDIT_INIT,
            // These would take a device from the computer that runs the tests.
            TabAction.ADD_USB_DEVICE,
            TabAction.ADD_PCI_DEVICE,
            // The added devices must still be there when the machine starts.
            TabAction.REMOVE_DISK,
            TabAction.REMOVE_INTERFACE,
            TabAction.REMOVE_FORWARDS);

    private static final String WINDOWS = """
            <domain type='qemu'>
              <name>every-form</name><uuid>%s</uuid>
              <metadata><o:libosinfo xmlns:o='http://libosinfo.org/xmlns/libvirt/domain/1.0'><o:os id='http://microsoft.com/win/2k22'/></o:libosinfo></metadata>
              <memory unit='MiB'>128</memory>
              <os><type arch='x86_64' machine='q35'>hvm</type></os>
              <devices><disk type='file' device='disk'>
                <driver name='qemu' type='qcow2'/><source file='%s'/><target dev='sda' bus='sata'/>
              </disk></devices>
            </domain>""";

    private final UUID uuid = UUID.randomUUID();
    private final LabHost host;
    private final Path pool;

    @TempDir
    Path home;

    EveryFormTest(LabHost host) {
        this.host = host;
        pool = host.folder().resolve("every-form");
    }

    @BeforeEach
    void define() {
        host.virsh("pool-create-as", "every-form", "dir", "--target", pool.toString(), "--build");
        host.virsh("vol-create-as", "every-form", "system", "64M", "--format", "qcow2");
        host.define(WINDOWS.formatted(uuid, pool.resolve("system")));
    }

    @AfterEach
    void discard() {
        host.discard(uuid);
        host.virsh("pool-destroy", "every-form");
        Commands.output("rm", "-rf", pool.toString());
    }

    @Test
    void eachFormIsAcceptedWithItsDefaultsAndTheMachineThenStarts() {
        try (App app = App.connectedTo(home, host.uri())) {
            app.select("every-form");
            app.awaitOutline();
            for (TabAction action : TabAction.values()) {
                // RealFormsTest has the refusal on libvirt 9.0.
                boolean possible = action != TabAction.FORWARD_PORT || host.isAtLeast(9, 1);
                if (TABS.contains(action.tab()) && !LEFT_OUT.contains(action) && possible) {
                    submit(app, action);
                }
            }
            List<Device> devices = Device.allOf(XmlParser.parseTrusted(saved()));
            assertThat(devices.stream().map(Device::kind))
                    .containsAll(EnumSet.complementOf(EnumSet.of(DeviceKind.USB_DEVICE, DeviceKind.PCI_DEVICE)));
            assertThat(saved())
                    .contains("dev='sdb' bus='sata'", "dev='sdc' bus='sata'", "<interface type='user'", "e1000e");
            assertThat(saved().contains("<range start='2222' to='22'")).isEqualTo(host.isAtLeast(9, 1));

            // No lab has a mediated device, and its user may not open /dev/vhost-vsock.
            for (String key : List.of("hostdev", "vsock")) {
                app.selectRow("#hardware", key);
                app.click("#remove-device");
                app.submit("Remove");
            }
            openEachDevice(app);

            // The proposed port may be in use on the computer that runs the tests.
            host.define(saved().replace("start='2222'", "start='" + Commands.freePort() + "'"));
            new PaletteSteps(app).run("Start paused");
            eventually(() -> assertThat(host.virsh("domstate", uuid.toString(), "--reason"))
                    .as(app.text("#jobs"))
                    .isEqualTo("paused (user)"));
            Documents running =
                    new Documents(Optional.of(host.virsh("dumpxml", uuid.toString())), Optional.of(saved()));
            assertThat(PendingChanges.between(
                            running.liveXml().orElseThrow(), running.savedXml().orElseThrow()))
                    .isEmpty();
        }
    }

    private void submit(App app, TabAction action) {
        if (action.tab() == DetailTab.DISKS) {
            app.showTab(DetailTab.DISKS);
            app.selectRow("#disks", action == TabAction.CHANGE_MEDIUM ? "disk sdc" : "disk sda");
        }
        new PaletteSteps(app).run(action);
        eventually(() ->
                assertThat(app.shows("#submit")).as("%s opens a form", action).isTrue());
        // Only what no form can know is filled in.
        switch (action) {
            case ADD_SHARED_FOLDER -> app.fill("#field-host-folder", pool.toString());
            case ADD_MEDIATED_DEVICE ->
                app.fill("#field-mediated-uuid", UUID.randomUUID().toString());
            case ADD_OTHER -> app.setCode("#field-device-xml", "<parallel type='null'/>");
            case ADD_USB_REDIRECTION -> {
                app.fill("#field-redirection-host", "127.0.0.1");
                app.fill("#field-redirection-port", Integer.toString(Commands.freePort()));
            }
            // The other tests' pools may be there too.
            case ADD_DISK -> app.choose("#field-pool", "every-form");
            default -> {}
        }
        eventually(() -> assertThat(app.isEnabled("#submit"))
                .as("%s: %s", action, app.text(".form"))
                .isTrue());
        app.submit();
    }

    private void openEachDevice(App app) {
        String before = saved();
        Device.allOf(XmlParser.parseTrusted(before)).stream()
                .filter(device -> device.kind() != DeviceKind.CONTROLLER)
                .collect(Collectors.toMap(Device::kind, Device::key, (first, second) -> first))
                .values()
                .forEach(key -> {
                    app.selectRow("#hardware", key);
                    app.click("#edit-device");
                    app.submit();
                });
        assertThat(saved()).isEqualTo(before);
    }

    private String saved() {
        return host.virsh("dumpxml", uuid.toString(), "--inactive");
    }
}
