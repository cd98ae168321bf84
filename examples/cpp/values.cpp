// A C++ program with its own value type, whose callbacks throw.
//
//     c++ values.cpp -lssexp -o values && ./values
#include <deque>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "ssexp_bridge.h"

struct Value {
    int32_t kind;
    int64_t integer;
    double flonum;
    std::string text;
    std::vector<Value *> children;
};

// Owns its values, so that a cycle, or a datum left half made, is no leak. The bridge needs no
// cleaning up after an exception, and can be used again at once.
class Heap {
public:
    Heap() : bridge_(ss_bridge_new(), ss_bridge_free), callbacks_() {
        if (!bridge_) throw std::bad_alloc();
        callbacks_.make = make;
        callbacks_.cons = cons;
        callbacks_.set_child = set_child;
        callbacks_.kind = kind;
        callbacks_.describe = describe;
        callbacks_.child = child;
        callbacks_.needs_no_roots = true;
    }

    Value *read(const std::string &text) {
        ss_input in;
        ss_value value;
        ss_input_from_buffer(&in, text.data(), text.size());
        check(ss_bridge_read(bridge_.get(), &callbacks_, this, &in, nullptr, &value));
        return pointer(value);
    }

    std::string write(const Value *value) {
        std::string text;
        ss_output out = {};
        out.put = append;
        out.port = &text;
        check(ss_bridge_write(bridge_.get(), &callbacks_, this, word(value), &out, nullptr));
        return text;
    }

private:
    static ss_value word(const Value *value) { return reinterpret_cast<uintptr_t>(value); }

    static Value *pointer(ss_value value) {
        return reinterpret_cast<Value *>(static_cast<uintptr_t>(value));
    }

    void check(ss_status status) {
        if (status == SS_EOF) throw std::runtime_error("there is no datum");
        if (status != SS_OK) throw std::runtime_error(ss_diagnostic_problem(ss_bridge_error(bridge_.get())));
    }

    ss_value add(Value value) {
        values_.push_back(std::move(value));
        return word(&values_.back());
    }

    static ss_status make(void *context, const ss_item *item, ss_value *out) {
        Value value = {item->kind, item->integer, item->flonum, {}, {}};
        switch (item->kind) {
        case SS_KIND_NIL: case SS_KIND_BOOLEAN: case SS_KIND_INTEGER: case SS_KIND_FLONUM: break;
        case SS_KIND_SYMBOL: case SS_KIND_STRING: value.text.assign(item->bytes, item->len); break;
        case SS_KIND_VECTOR: value.children.resize(item->count); break;
        case SS_HOST_BIGNUM: throw std::overflow_error("an integer needs more than 64 bits");
        default: return SS_ERROR_WRONG_KIND;
        }
        *out = static_cast<Heap *>(context)->add(std::move(value));
        return SS_OK;
    }

    static ss_status cons(void *context, ss_value car, ss_value cdr, ss_value *out) {
        *out = static_cast<Heap *>(context)->add({SS_KIND_PAIR, 0, 0, {}, {pointer(car), pointer(cdr)}});
        return SS_OK;
    }

    static ss_status set_child(void *, int32_t, ss_value parent, size_t index, ss_value child) {
        pointer(parent)->children.at(index) = pointer(child);
        return SS_OK;
    }

    static int32_t kind(void *, ss_value value) {
        if (!pointer(value)) throw std::invalid_argument("a child is null");
        return pointer(value)->kind;
    }

    static ss_status describe(void *, ss_value value, ss_item *item) {
        const Value *found = pointer(value);
        item->integer = found->integer;
        item->flonum = found->flonum;
        item->bytes = found->text.data();
        item->len = found->text.size();
        item->count = found->children.size();
        return SS_OK;
    }

    static ss_status child(void *, int32_t, ss_value parent, size_t index, ss_value *out) {
        *out = word(pointer(parent)->children.at(index));
        return SS_OK;
    }

    static ss_status append(ss_output *out, const char *text, size_t len) {
        static_cast<std::string *>(out->port)->append(text, len);
        return SS_OK;
    }

    std::unique_ptr<ss_bridge, void (*)(ss_bridge *)> bridge_;
    ss_heap callbacks_;
    std::deque<Value> values_;
};

int main() {
    Heap heap;
    for (const char *text : {"(1 #(2 18446744073709551616))", "(1 #\\a)",
                             "#0=(#1=\"a\" #(1.5 #1#) . #0#)"}) {
        try {
            std::cout << heap.write(heap.read(text)) << '\n';
        } catch (const std::exception &error) {
            std::cout << "caught: " << error.what() << '\n';
        }
    }

    Value *vector = heap.read("#(a b)");
    vector->children.push_back(nullptr);
    try {
        heap.write(vector);
    } catch (const std::invalid_argument &error) {
        std::cout << "caught: " << error.what() << '\n';
    }
    vector->children.back() = vector;
    std::cout << heap.write(vector) << '\n';
}
