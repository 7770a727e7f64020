package org.virtloom.ui.machine.overview;

import java.util.EnumSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.virtloom.model.boot.BootOrder;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.setting.PerfEvent;
import org.virtloom.model.setting.Pin;
import org.virtloom.model.setting.Setting;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.Messages;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.machine.editing.Draft;
import org.virtloom.ui.machine.editing.EditContext;
import org.virtloom.ui.machine.editing.EditDialog;
import org.virtloom.ui.machine.editing.SettingFields;

/** The forms for settings of a machine as a whole. */
public final class MachineDrafts {
    static final List<Setting> IDENTITY = List.of(DomainSetting.NAME, DomainSetting.TITLE, DomainSetting.DESCRIPTION);
    public static final List<Setting> INIT = List.copyOf(EnumSet.range(DomainSetting.INIT, DomainSetting.INIT_USER));
    public static final List<Setting> CPU = Stream.<Setting>concat(
                    EnumSet.range(DomainSetting.VCPUS, DomainSetting.CPU_MODEL).stream(),
                    Stream.of(DomainSetting.IO_THREADS))
            .toList();
    public static final List<Setting> MEMORY =
            List.copyOf(EnumSet.range(DomainSetting.MEMORY, DomainSetting.SHARED_MEMORY));
    public static final List<Setting> KERNEL =
            List.copyOf(EnumSet.range(DomainSetting.KERNEL, DomainSetting.COMMAND_LINE));
    static final List<Setting> EVENTS = List.copyOf(EnumSet.range(DomainSetting.ON_POWER_OFF, DomainSetting.ON_CRASH));
    static final List<Setting> LIMITS = Stream.<Setting>concat(
                    EnumSet.range(Tunable.CPU_SHARES, Tunable.NUMA_NODES).stream(), Stream.of(DomainSetting.NUMA_MODE))
            .toList();

    private MachineDrafts() {}

    static Draft identity(EditContext context) {
        SettingFields fields = fields(context, IDENTITY);
        Rename.guardName(context, fields);
        return new Draft(Messages.get("overview.identity")).domain(fields);
    }

    public static Draft init(EditContext context) {
        return new Draft(Messages.get("devices.part.INIT"))
                .intro(Messages.get("overview.initIntro"))
                .domain(fields(context, INIT));
    }

    public static Draft boot(EditContext context) {
        Function<XmlElement, String> read = domain -> String.join("\n", BootOrder.read(domain));
        Field order = new Field(
                        EditDialog.BOOT_ORDER,
                        Messages.get("overview.bootOrder"),
                        Field.Kind.SUGGESTION,
                        read.apply(context.configuration()))
                .offer(BootOrder.candidates(context.configuration()).stream()
                        .map(device -> new Field.Choice(device.key(), device.title()))
                        .toList());
        return new Draft(Messages.get("overview.boot"))
                .following(order, read)
                .domain(fields(context, List.of(DomainSetting.BOOT_MENU)))
                .change(() -> {
                    List<String> keys = order.text().lines().toList();
                    return order.isChanged() ? domain -> BootOrder.write(domain, keys) : domain -> {};
                });
    }

    public static Draft kernel(EditContext context) {
        return new Draft(Messages.get("overview.kernel"))
                .intro(Messages.get("overview.kernelIntro"))
                .domain(fields(context, KERNEL));
    }

    static Draft events(EditContext context) {
        return new Draft(Messages.get("overview.events")).domain(fields(context, EVENTS));
    }

    public static Draft pins(EditContext context) {
        return new Draft(Messages.get("overview.pins"))
                .pins(fields(context, Pin.of(context.configuration())), context.onlineCpus());
    }

    static Draft limits(EditContext context) {
        return new Draft(Messages.get("overview.limits")).domain(fields(context, LIMITS));
    }

    static Draft perf(EditContext context) {
        return new Draft(Messages.get("overview.perf"))
                .intro(Messages.get("overview.perfIntro"))
                .domain(fields(context, PerfEvent.ALL));
    }

    private static SettingFields fields(EditContext context, List<? extends Setting> settings) {
        return new SettingFields(context, context.configuration(), settings);
    }
}
