// The bridge compiles as C++11, and an exception may leave any of its callbacks.
#include <deque>
#include <stdexcept>
#include <string>
#include <vector>

#include "check.h"
#include "ssexp_bridge.h"

namespace {

struct Object {
    int32_t kind;
    int64_t integer;
    std::string text;
    std::vector<ss_value> children;
};

// A value is an index into `objects`. The callback with the number `throw_at` throws.
struct Host {
    ss_bridge *bridge = ss_bridge_new();
    std::deque<Object> objects;
    std::vector<ss_value> slots = std::vector<ss_value>(SS_HOST_SLOTS);
    std::string written;
    long callbacks = 0, throw_at = 0;

    ~Host() { ss_bridge_free(bridge); }

    ss_value add(const Object &object) {
        objects.push_back(object);
        return objects.size() - 1;
    }
};

Host &host_of(void *context) { return *static_cast<Host *>(context); }

Host &enter(void *context) {
    Host &host = host_of(context);
    if (++host.callbacks == host.throw_at) throw std::runtime_error("thrown by a callback");
    return host;
}

// {datum ...} is a foreign object.
ss_status read_braces(void *context, ss_reading *reading, uint32_t, ss_value *out) {
    Object object{SS_KIND_FOREIGN, 0, "", {}};
    ss_status status;
    while ((status = ss_reading_until(reading, '}', out)) == SS_OK) object.children.push_back(*out);
    if (status != SS_EOF) return status;
    *out = enter(context).add(object);
    return SS_OK;
}

ss_status print_braces(void *context, ss_value value, ss_printing *printing) {
    const char *before = "{";
    for (ss_value child : enter(context).objects[value].children) {
        ss_printing_text(printing, before, 1);
        ss_printing_child(printing, child);
        before = " ";
    }
    return ss_printing_text(printing, "}", 1);
}

ss_heap new_heap() {
    ss_heap heap = {};
    heap.make = [](void *context, const ss_item *item, ss_value *out) -> ss_status {
        const std::string text = item->bytes ? std::string(item->bytes, item->len) : "";
        *out = enter(context).add({item->kind, item->integer, text, std::vector<ss_value>(item->count)});
        return SS_OK;
    };
    heap.cons = [](void *context, ss_value car, ss_value cdr, ss_value *out) -> ss_status {
        *out = enter(context).add({SS_KIND_PAIR, 0, "", {car, cdr}});
        return SS_OK;
    };
    heap.set_child = [](void *context, int32_t, ss_value parent, size_t index, ss_value child) -> ss_status {
        enter(context).objects[parent].children.at(index) = child;
        return SS_OK;
    };
    heap.kind = [](void *context, ss_value value) { return host_of(context).objects[value].kind; };
    heap.describe = [](void *context, ss_value value, ss_item *item) -> ss_status {
        const Object &object = enter(context).objects[value];
        item->integer = object.integer;
        item->bytes = object.text.data();
        item->len = object.text.size();
        item->count = object.children.size();
        return SS_OK;
    };
    heap.child = [](void *context, int32_t, ss_value parent, size_t index, ss_value *out) -> ss_status {
        *out = enter(context).objects[parent].children.at(index);
        return SS_OK;
    };
    heap.reserve = [](void *context, size_t count) -> ss_status {
        Host &host = enter(context);
        if (host.slots.size() < count) host.slots.resize(count);
        return SS_OK;
    };
    heap.save = [](void *context, size_t slot, ss_value value) { host_of(context).slots.at(slot) = value; };
    heap.load = [](void *context, size_t slot) { return host_of(context).slots.at(slot); };
    heap.syntax = read_braces;
    heap.print = print_braces;
    heap.claimed = "{}";
    heap.foreign_fields = true;
    return heap;
}

const std::string sample = "#1=(name 42 #2=\"text\" #3=#({a #3# #1#} #2#) . #1#)";

std::string echo(Host &host, bool streams) {
    static const ss_heap heap = new_heap();
    ss_input in;
    ss_output out = {};
    ss_value value;
    ss_input_from_buffer(&in, sample.data(), sample.size());
    out.port = &host;
    out.streams = streams;
    out.put = [](ss_output *to, const char *text, size_t len) -> ss_status {
        enter(to->port).written.append(text, len);
        return SS_OK;
    };
    host.written.clear();
    CHECK_OK(ss_bridge_read(host.bridge, &heap, &host, &in, nullptr, &value));
    CHECK_OK(ss_bridge_write(host.bridge, &heap, &host, value, &out, nullptr));
    return host.written;
}

// Gives whether there was a callback with that number.
bool throw_from_callback(long number, bool streams) {
    Host host;
    bool was_thrown = false;
    host.throw_at = number;
    try {
        CHECK(echo(host, streams) == sample);
    } catch (const std::runtime_error &) {
        was_thrown = true;
    }
    host.throw_at = 0;
    CHECK(echo(host, streams) == sample);
    return was_thrown;
}

}  // namespace

int main() {
    for (bool streams : {false, true}) {
        long number = 1;
        while (throw_from_callback(number, streams)) number++;
        CHECK(number > 50);
    }
    return 0;
}
