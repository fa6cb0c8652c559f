// The base of the compressed rasters: bands of rows are packed on all threads, and stored in order.
#pragma once

#include "host/formats/raster/raster_writer.h"

namespace craton {

struct RowBand {
  int64_t index = 0;
  int64_t row_count = 0;
  /// One more row lies just before these in memory: the one above, or zeros at the top.
  ByteSpan rows;
  bool last = false;
};

class BandWriter : public RasterWriter {
 public:
  void write_rows(ByteSpan rows) final;

 protected:
  BandWriter(const RasterLayout& layout, int64_t band_rows);

  /// Called on many threads at once.
  [[nodiscard]] virtual Bytes pack(const RowBand& band) const = 0;
  /// Called in order.
  virtual void store(const RowBand& band, Bytes& packed) = 0;

  [[nodiscard]] const RasterLayout& layout() const { return layout_; }

 private:
  void drain();

  RasterLayout layout_;
  int64_t band_rows_;
  size_t full_size_;  ///< Of `waiting_`, when it holds enough bands for every thread.
  Bytes waiting_;     ///< The row above, then the rows not yet packed.
  int64_t rows_packed_ = 0;
};

/// Enough rows to compress well on their own.
int64_t default_band_rows(const RasterLayout& layout);

/// A whole zlib stream.
Bytes zlib_compress(ByteSpan bytes);

}  // namespace craton
