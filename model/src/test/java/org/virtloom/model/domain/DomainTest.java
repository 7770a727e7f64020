package org.virtloom.model.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.NaturalOrder;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlParser;

@Tag("lifecycle")
class DomainTest {
    private static final UUID ID = UUID.fromString("00000000-0000-4000-8000-00000000000a");

    @ParameterizedTest
    @CsvSource({
        "7, RUNNING, true",
        "-1, SHUTTING_DOWN, true",
        "8, RUNNING, false",
        "-1, SHUT_OFF, false",
        "7, SHUT_OFF, false"
    })
    void aDomainThatIsStoppingIsNotTakenForOneThatWasStartedAgain(int id, DomainState state, boolean same) {
        assertThat(domain("web", id, state, true).isSameRunAs(domain("web", 7, DomainState.RUNNING, true)))
                .isEqualTo(same);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            web-1      | web-1
            a&b <i>    | 'a&b <i>'
            größe 日本  | 'größe 日本'
            it's $HOME | 'it'\\''s $HOME'
            -dash      | --domain -dash
            42         | 00000000-0000-4000-8000-00000000000a
            """)
    void virshCommandsKeepNamesLiteral(String name, String written) throws InputException {
        LibvirtUri uri = LibvirtUri.parse("qemu+ssh://h.invalid/system?a=1&b=2");
        assertThat(LifecycleAction.DISABLE_AUTOSTART.virshCommand(uri, domain(name, 1, DomainState.RUNNING, true)))
                .isEqualTo("virsh -c 'qemu+ssh://h.invalid/system?a=1&b=2' autostart " + written + " --disable");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SHUT_OFF  | true  | START START_PAUSED START_WITH_NEW_VARIABLES ENABLE_AUTOSTART DISABLE_AUTOSTART
            RUNNING   | true  | PAUSE SHUT_DOWN SHUT_DOWN_BY_AGENT SHUT_DOWN_BY_ACPI REBOOT RESET FORCE_OFF SAVE SUSPEND_TO_MEMORY SUSPEND_TO_DISK INJECT_NMI ENABLE_AUTOSTART DISABLE_AUTOSTART
            RUNNING   | false | PAUSE SHUT_DOWN SHUT_DOWN_BY_AGENT SHUT_DOWN_BY_ACPI REBOOT RESET FORCE_OFF SUSPEND_TO_MEMORY INJECT_NMI
            SUSPENDED | false | RESET FORCE_OFF WAKE
            PAUSED    | false | RESUME RESET FORCE_OFF
            CRASHED   | false | RESET FORCE_OFF
            """)
    void eachStateAllowsItsActions(DomainState state, boolean persistent, String allowed) {
        Domain domain = domain("a", 1, state, persistent);
        assertThat(Stream.of(LifecycleAction.values())
                        .filter(action -> action.obstacle(domain).isEmpty())
                        .map(Enum::name))
                .containsExactly(allowed.split(" "));
    }

    @Test
    void anIdOutranksAName() {
        Domain named = domain("7", -1, DomainState.SHUT_OFF, true);
        Domain numbered = domain("other", 7, DomainState.RUNNING, true);
        assertThat(Domain.find(List.of(named, numbered), "7")).contains(numbered);
        assertThat(Domain.find(List.of(named), "7")).contains(named);
        assertThat(Domain.find(List.of(named), "0000000000004000800000000000000A"))
                .contains(named);
        assertThat(Domain.find(List.of(named), "-1")).isEmpty();
    }

    @Test
    void statesAndReasonsOfANewerDaemonAreTolerated() {
        assertThat(DomainStatus.of(3, 5)).isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.IO_ERROR));
        assertThat(DomainStatus.of(3, 99)).isEqualTo(new DomainStatus(DomainState.PAUSED, StateReason.UNKNOWN));
        assertThat(DomainStatus.of(99, 1)).isEqualTo(new DomainStatus(DomainState.NO_STATE, StateReason.UNKNOWN));
    }

    @Test
    void theOutlineReadsUnitsAndDevices() throws InputException {
        DomainOutline outline = DomainOutline.of(XmlParser.parse("""
                <domain type='kvm'><title>a &amp; b</title><memory unit='G'>2</memory><currentMemory unit='MB'>500</currentMemory>
                <vcpu current='2'>8</vcpu><os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type></os>
                <devices><disk device='cdrom'><target dev='sda'/></disk>
                <interface type='bridge'><mac address='52:54:00:00:00:01'/><source bridge='br0'/></interface></devices></domain>"""));
        assertThat(outline)
                .isEqualTo(new DomainOutline(
                        "a & b",
                        "",
                        GuestKind.FULL_MACHINE,
                        "kvm",
                        "x86_64",
                        "q35",
                        true,
                        DomainOutline.Agent.NO_CHANNEL,
                        2,
                        8,
                        500_000_000,
                        2L << 30,
                        List.of(new DomainOutline.Disk("sda", "cdrom", "")),
                        List.of(new DomainOutline.Nic("52:54:00:00:00:01", "", "bridge", "br0")),
                        List.of(),
                        MoveMarks.NONE));
    }

    @Test
    void aKeySortsAsItsNameDoes() {
        Random random = new Random(9);
        List<String> names = Stream.generate(() -> random.ints(random.nextInt(6), 0, 8)
                        .mapToObj(index -> "0019aB- ".substring(index, index + 1))
                        .collect(Collectors.joining()))
                .limit(2000)
                .toList();
        assertThat(names.stream().sorted(Comparator.comparing(NaturalOrder::key)))
                .containsExactlyElementsOf(
                        names.stream().sorted(NaturalOrder::compare).toList());
    }

    @Test
    void namesSortNaturally() {
        List<String> ordered = List.of(
                "db", "Web-2", "web-02a", "web-10", "web-99999999999999999999", "web-100000000000000000000", "weba");
        assertThat(ordered.stream().sorted(Comparator.reverseOrder()).sorted(NaturalOrder::compare))
                .containsExactlyElementsOf(ordered);
    }

    private static Domain domain(String name, int id, DomainState state, boolean persistent) {
        return new Domain(ID, name, id, new DomainStatus(state, StateReason.UNKNOWN), persistent, false, false);
    }
}
