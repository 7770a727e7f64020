package org.virtloom.model.storage;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.DiskError;

/** The facts about a machine's disk that are not in its XML, and must be read from the host. */
public record DiskFacts(Optional<ImageSize> size, List<Disks.Image> chain, Optional<DiskError> error) {}
