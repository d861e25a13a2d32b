//! Lets tabs find out that they have the same save open.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent};

const CHANNEL: &str = "pointwork.tabs";
const OPENED: &str = "opened";
const HOLDING: &str = "holding";

#[derive(Clone, Copy)]
pub struct Tabs(StoredValue<Option<BroadcastChannel>, LocalStorage>);

impl Tabs {
    pub fn new() -> Self {
        Self(StoredValue::new_local(BroadcastChannel::new(CHANNEL).ok()))
    }

    /// `on_shared` is called when another tab turns out to have a save that `is_open` here.
    pub fn listen(self, is_open: impl Fn(&str) -> bool + 'static, on_shared: impl Fn() + 'static) {
        let on_message = Closure::<dyn Fn(MessageEvent)>::new(move |message: MessageEvent| {
            let message = message.data().as_string().unwrap_or_default();
            if let Some((verb, key)) = message.split_once(' ').filter(|(_, key)| is_open(key)) {
                if verb == OPENED {
                    self.say(HOLDING, key);
                }
                on_shared();
            }
        });
        if let Some(channel) = &*self.0.read_value() {
            channel.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
        }
    }

    pub fn announce_opened(self, key: &str) {
        self.say(OPENED, key);
    }

    fn say(self, verb: &str, key: &str) {
        if let Some(channel) = &*self.0.read_value() {
            let _ = channel.post_message(&format!("{verb} {key}").into());
        }
    }
}
