package org.virtloom.ui.machine.hardware;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.device.Device;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.machine.devices.DeviceTab;
import org.virtloom.ui.machine.editing.ConfigViewModel;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.Editor;
import org.virtloom.ui.machine.editing.Fact;
import org.virtloom.ui.machine.editing.SettingFacts;
import org.virtloom.ui.machine.overview.FirmwareDraft;
import org.virtloom.ui.machine.overview.MachineDrafts;
import org.virtloom.ui.machine.overview.MemoryDraft;
import org.virtloom.ui.machine.overview.ProcessorDraft;

/** The texts and forms of the parts that are not devices. */
final class BasicParts {
    private final ConfigViewModel config;
    private final Map<Part.Basic, List<DeviceTab.Action>> actions;

    BasicParts(Editor editor) {
        config = editor.config();
        actions = Map.of(
                Part.Basic.PROCESSOR,
                List.of(
                        edit(editor, "edit-cpu", ProcessorDraft::of),
                        new DeviceTab.Action(
                                editor.command(
                                        "edit-pins",
                                        Messages.get("devices.addItem", Messages.get("overview.pins")),
                                        MachineDrafts::pins),
                                DeviceTab.Look.LIMIT)),
                Part.Basic.MEMORY,
                List.of(edit(editor, "edit-memory", MemoryDraft::of)),
                Part.Basic.BOOT,
                List.of(
                        edit(editor, "edit-boot", MachineDrafts::boot),
                        new DeviceTab.Action(
                                editor.command(
                                        "edit-kernel", Messages.get("overview.editKernel"), MachineDrafts::kernel),
                                DeviceTab.Look.XML)),
                Part.Basic.FIRMWARE,
                List.of(edit(editor, "edit-system", FirmwareDraft::of)),
                Part.Basic.INIT,
                List.of(edit(editor, "edit-init", MachineDrafts::init)));
    }

    List<DeviceTab.Action> actions(Part.Basic part) {
        GuestKind kind = config.selection().kind();
        return actions.getOrDefault(part, List.of()).stream()
                .filter(action -> switch (action.command().id()) {
                    case "edit-pins" -> kind.has(GuestKind.Feature.KERNEL);
                    case "edit-boot" -> kind.has(GuestKind.Feature.HARDWARE);
                    default -> true;
                })
                .toList();
    }

    String summary(Part.Basic part) {
        return config.current()
                .map(domain -> switch (part) {
                    case PROCESSOR ->
                        Messages.get("overview.vcpus", DomainOutline.of(domain).vcpus());
                    case MEMORY -> Units.bytes((double) DomainOutline.of(domain).memoryBytes());
                    case BOOT -> bootOrder(domain);
                    case FIRMWARE ->
                        SecureBoot.isOn(domain)
                                ? Messages.get("devices.secureUefi")
                                : Messages.keyword(DomainSetting.FIRMWARE.read(domain));
                    case INIT -> DomainSetting.INIT.read(domain);
                })
                .orElse("");
    }

    List<Fact> facts(Part.Basic part) {
        SettingFacts facts = SettingFacts.of(config);
        return SettingFacts.orNone(
                switch (part) {
                    case PROCESSOR -> facts.of(MachineDrafts.CPU);
                    case MEMORY -> facts.of(MachineDrafts.MEMORY);
                    case INIT -> facts.of(MachineDrafts.INIT);
                    case BOOT ->
                        Stream.of(
                                        facts.fact(Messages.get("overview.bootOrder"), BasicParts::bootOrder),
                                        facts.of(List.of(DomainSetting.BOOT_MENU)),
                                        facts.of(MachineDrafts.KERNEL))
                                .flatMap(List::stream)
                                .toList();
                    case FIRMWARE ->
                        Stream.of(
                                        facts.of(List.of(DomainSetting.FIRMWARE)),
                                        secureBoot(),
                                        facts.of(List.of(DomainSetting.MACHINE_TYPE)),
                                        facts.fact(
                                                Messages.get("overview.architecture"),
                                                domain ->
                                                        DomainOutline.of(domain).architecture()),
                                        facts.fact(
                                                Messages.get("overview.hypervisor"),
                                                domain -> DomainOutline.of(domain)
                                                        .hypervisor()
                                                        .toUpperCase(Locale.ROOT)))
                                .flatMap(List::stream)
                                .toList();
                });
    }

    // If the host decides this at each start, assume that the next start will be like the current one.
    private List<Fact> secureBoot() {
        return new SettingFacts(config.current(), config.saved().filter(SecureBoot::isStated))
                .fact(
                        DomainSetting.SECURE_BOOT.label().toString(),
                        domain -> DomainOutline.of(domain).uefi()
                                ? Messages.keyword(SecureBoot.isOn(domain) ? "on" : "off")
                                : "");
    }

    private static String bootOrder(XmlElement domain) {
        return BootOrder.read(domain).stream()
                .flatMap(key -> Device.find(domain, key).stream())
                .map(Device::title)
                .collect(Collectors.joining(", "));
    }

    private static DeviceTab.Action edit(Editor editor, String id, Function<EditContext, Draft> draft) {
        return new DeviceTab.Action(editor.command(id, Messages.get("edit.edit"), draft), DeviceTab.Look.EDIT);
    }
}
