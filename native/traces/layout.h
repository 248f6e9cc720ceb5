// Telling the record layouts apart, and converting between them. A trace has no header, so only its records can tell.
#pragma once

#include <cstddef>
#include <cstdint>

#include "traces/file.h"
#include "traces/records.h"

namespace champsim_ts::traces {

/// "standard", "cloudsuite" or "dpc2".
const char* layout_name(Layout layout);
size_t record_size(Layout layout);

/// The layout of the content that begins with `head`, which is aligned as a record is. `is_whole` says that no more
/// follows. Fails if no layout fits, or if several fit equally well.
Layout detect_layout(const File& file, const uint8_t* head, size_t size, bool is_whole);

/// Fails if more than 1% of these records cannot be instructions. `first` is the number of records before them.
void check_records(const File& file, Layout layout, const uint8_t* bytes, size_t count, uint64_t first);

StandardRecord to_standard(const Dpc2Record& record);
/// Loses a third and a fourth destination, but never one that decides the kind of a branch.
StandardRecord to_standard(const CloudSuiteRecord& record);

}  // namespace champsim_ts::traces
