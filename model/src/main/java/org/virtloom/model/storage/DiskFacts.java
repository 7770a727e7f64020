package org.virtloom.model.storage;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;

/** What only the host can say about a machine's disk. */
public record DiskFacts(Optional<ImageSize> size, List<Disks.Image> chain, Optional<DiskError> error) {}
