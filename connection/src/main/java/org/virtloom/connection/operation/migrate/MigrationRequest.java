package org.virtloom.connection.operation.migrate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.MigrationFlags;
import org.virtloom.model.migration.MigrationOption;
import org.virtloom.model.migration.MigrationOptions;
import org.virtloom.model.migration.MigrationPlan;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;

/** A migration plan as the parameters and flags of libvirt's calls. */
record MigrationRequest(DomainRef domain, TypedParams params, int flags) {
    private static final Map<MigrationOption, Integer> SWITCHES = Map.of(
            MigrationOption.KEEP_DEFINED, MigrationFlags.PERSIST,
            MigrationOption.UNDEFINE_SOURCE, MigrationFlags.UNDEFINE_SOURCE,
            MigrationOption.TLS, MigrationFlags.TLS,
            MigrationOption.AUTO_CONVERGE, MigrationFlags.AUTO_CONVERGE,
            MigrationOption.COMPRESS, MigrationFlags.COMPRESSED,
            MigrationOption.POST_COPY, MigrationFlags.POST_COPY,
            MigrationOption.CONNECTIONS, MigrationFlags.PARALLEL,
            MigrationOption.UNSAFE, MigrationFlags.UNSAFE);

    static MigrationRequest of(MigrationPlan plan) {
        MigrationOptions options = plan.options();
        Map<String, TypedValue> values = new LinkedHashMap<>();
        if (options.has(MigrationOption.BANDWIDTH)) {
            values.put(MigrationFlags.BANDWIDTH, new TypedValue.Uint64(options.number(MigrationOption.BANDWIDTH)));
        }
        if (options.has(MigrationOption.CONNECTIONS)) {
            values.put(MigrationFlags.CONNECTIONS, new TypedValue.Int32((int)
                    options.number(MigrationOption.CONNECTIONS)));
        }
        if (!options.copies().isEmpty()) {
            values.put(
                    MigrationFlags.DISKS,
                    new TypedValue.Texts(List.copyOf(options.copies().keySet())));
        }
        return new MigrationRequest(Refs.to(plan.domain()), new TypedParams(values), flagsOf(options))
                .with(MigrationFlags.DATA_URI, options.dataUri())
                .with(MigrationFlags.LISTEN_ADDRESS, options.listenAddress())
                .with(MigrationFlags.NAME, plan.renames() ? plan.nameThere() : "")
                .with(MigrationFlags.RUNNING_XML, plan.runningXml().orElse(""))
                .with(MigrationFlags.SAVED_XML, plan.savedXml().orElse(""));
    }

    /** A null or empty text leaves the parameter unchanged. */
    MigrationRequest with(String name, @Nullable String text) {
        Map<String, TypedValue> values = new LinkedHashMap<>(params.values());
        if (text != null && !text.isEmpty()) {
            values.put(name, new TypedValue.Text(text));
        }
        return new MigrationRequest(domain, new TypedParams(values), flags);
    }

    MigrationRequest withFlag(int flag) {
        return new MigrationRequest(domain, params, flags | flag);
    }

    int sourceFlags() {
        return flags | MigrationFlags.CHANGE_PROTECTION;
    }

    int destinationFlags() {
        return flags & ~MigrationFlags.AUTO_CONVERGE;
    }

    private static int flagsOf(MigrationOptions options) {
        int flags = options.mode() == MigrationOptions.Mode.LIVE ? MigrationFlags.LIVE : 0;
        flags |= options.isManaged() ? 0 : MigrationFlags.PEER_TO_PEER;
        flags |= options.method() == MigrationOptions.Method.TUNNELLED ? MigrationFlags.TUNNELLED : 0;
        if (!options.copies().isEmpty()) {
            flags |= options.has(MigrationOption.INCREMENTAL)
                    ? MigrationFlags.COPY_TOP_IMAGES
                    : MigrationFlags.COPY_DISKS;
        }
        return flags
                | SWITCHES.entrySet().stream()
                        .filter(entry -> options.has(entry.getKey()))
                        .mapToInt(Map.Entry::getValue)
                        .sum();
    }
}
