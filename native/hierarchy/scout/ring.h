#pragma once

#include <cstddef>
#include <utility>
#include <vector>

namespace champsim_ts::hierarchy {

/// A queue that, unlike std::deque, stops allocating once it has reached its greatest length.
template <class Item>
class Ring {
 public:
  bool empty() const { return size_ == 0; }
  size_t size() const { return size_; }
  Item& operator[](size_t index) { return items_[(first_ + index) & mask_]; }
  const Item& front() const { return items_[first_ & mask_]; }
  Item& front() { return items_[first_ & mask_]; }

  void pop() {
    ++first_;
    --size_;
  }

  void push(const Item& item) {
    if (size_ > mask_) grow();
    (*this)[size_++] = item;
  }

 private:
  void grow() {
    std::vector<Item> larger(2 * size_);
    for (size_t index = 0; index < size_; ++index) larger[index] = (*this)[index];
    items_ = std::move(larger);
    first_ = 0;
    mask_ = items_.size() - 1;
  }

  size_t first_ = 0, size_ = 0, mask_ = 15;
  std::vector<Item> items_ = std::vector<Item>(mask_ + 1);
};

}  // namespace champsim_ts::hierarchy
