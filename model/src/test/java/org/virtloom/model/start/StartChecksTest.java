package org.virtloom.model.start;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.virtloom.model.check.Fix;
import org.virtloom.model.host.NodeDevice;
import org.virtloom.model.storage.StorageMap;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

class StartChecksTest {
    private static final String USB =
            "<hostdev type='usb'><source><vendor id='0x046d'/><product id='0xc52b'/></source></hostdev>";
    private static final String CD =
            "<disk type='file' device='cdrom'><source file='/isos/a.iso'/><target dev='sda'/></disk>";
    private static final StorageMap EMPTY_FOLDER =
            new StorageMap(List.of(), List.of(), List.of(new StorageMap.Folder("/isos", "isos", 0, false)), Map.of());

    @Test
    void whatTheHostDoesNotTellIsNoCause() {
        assertThat(new StartChecks(
                                domain(USB + CD + "<interface type='network'><source network='a'/></interface>"),
                                false,
                                Optional.empty(),
                                true,
                                List.of(),
                                Optional.empty(),
                                Optional.of(List.of()))
                        .findings(true))
                .isEmpty();
    }

    @Test
    void aDeviceIsMissingOnlyIfTheHostListsOthers() {
        assertThat(fixes(USB, false, "0xc52b")).isEmpty();
        assertThat(fixes(USB, false, "0x0001")).containsExactly(Fix.Change.REMOVE_DEVICE);
        assertThat(fixes(USB.replace("<source>", "<source startupPolicy='optional'>"), false, "0x0001"))
                .isEmpty();
    }

    @Test
    void anEditDoesNotReachASavedState() {
        assertThat(fixes(CD, false, "0")).containsExactly(Fix.Change.EJECT);
        assertThat(fixes(CD, true, "0")).containsExactly(Fix.Change.EJECT, Fix.Change.DISCARD_SAVED_STATE);
        assertThat(fixes("", true, "0")).isEmpty();
    }

    private static List<Fix.Kind> fixes(String devices, boolean saved, String pluggedIn) {
        NodeDevice device = NodeDevice.of(XmlParser.parseTrusted(
                "<device><name>usb</name><capability type='usb_device'><product id='%s'/><vendor id='0x046d'/></capability></device>"
                        .formatted(pluggedIn)));
        return new StartChecks(
                        domain(devices),
                        saved,
                        Optional.empty(),
                        true,
                        List.of(),
                        Optional.of(EMPTY_FOLDER),
                        Optional.of(List.of(device)))
                .findings(false).stream()
                        .map(finding -> finding.fix().orElseThrow().kind())
                        .toList();
    }

    private static XmlElement domain(String devices) {
        return XmlParser.parseTrusted("<domain><devices>" + devices + "</devices></domain>");
    }
}
