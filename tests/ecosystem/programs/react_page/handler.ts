import { Debug } from "@x/debug";

Debug.addHandler({
  emit(record) {
    document.body.dataset.record = JSON.stringify(record);
  },
});
