//! The saves in IndexedDB.
//!
//! A write is one transaction that waits for nothing from the page, so the browser can finish it
//! even while the page goes away.

use js_sys::{Array, Function, Object, Promise, Reflect};
use leptos::prelude::window;
use pointwork_editor::autosave::{self, Save, SaveMetadata};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DomException, IdbDatabase, IdbRequest, IdbTransaction};

use super::Failure;
use crate::browser::call_method;

const NAME: &str = "pointwork";
const VERSION: u32 = 1;
/// The object store of each save's first line, so that a list need not read whole projects.
const ABOUTS: &str = "abouts";
const TEXTS: &str = "texts";
/// How long to wait for the database. Some browsers never answer, and the portal must start all the
/// same.
const MAX_OPENING_MS: i32 = 8000;

#[derive(Clone)]
pub struct Database(IdbDatabase);

impl Database {
    pub async fn open() -> Option<Self> {
        let request = window().indexed_db().ok()??.open_with_u32(NAME, VERSION).ok()?;
        let upgraded = request.clone();
        let create_stores = Closure::once_into_js(move || {
            let database: IdbDatabase = upgraded.result()?.unchecked_into();
            database.create_object_store(ABOUTS)?;
            database.create_object_store(TEXTS).map(drop)
        });
        request.set_onupgradeneeded(Some(create_stores.unchecked_ref()));
        let opening = Promise::new(&mut |resolve, reject| {
            request.set_onsuccess(Some(&resolve));
            request.set_onerror(Some(&reject));
            let _ = window()
                .set_timeout_with_callback_and_timeout_and_arguments_0(&reject, MAX_OPENING_MS);
        });
        JsFuture::from(opening).await.ok()?;
        Some(Self(request.result().ok()?.unchecked_into()))
    }

    /// Calls `then` when the database closes: if the site's data is cleared, or if a later version
    /// needs it.
    pub fn on_close(&self, then: impl Fn() + 'static) {
        let database = self.0.clone();
        let handler = Closure::<dyn Fn()>::new(move || {
            database.close();
            then();
        });
        let handler: Function = handler.into_js_value().unchecked_into();
        self.0.set_onclose(Some(&handler));
        self.0.set_onversionchange(Some(&handler));
    }

    /// Each save's key and particulars.
    pub async fn list(&self) -> Result<Vec<(String, SaveMetadata)>, Failure> {
        let requests = self.transact("readonly", &|transaction| {
            let all_metadata = transaction.object_store(ABOUTS)?;
            Ok(vec![all_metadata.get_all_keys()?, all_metadata.get_all()?])
        });
        let results = requests.await?;
        let all_metadata = strings(&results[1]).into_iter().map(|line| autosave::metadata(&line));
        Ok(strings(&results[0]).into_iter().zip(all_metadata).collect())
    }

    pub async fn text(&self, key: &str) -> Result<Option<String>, Failure> {
        let request = self.transact("readonly", &|transaction| {
            Ok(vec![transaction.object_store(TEXTS)?.get(&key.into())?])
        });
        Ok(request.await?[0].as_string())
    }

    /// Stores a save, and gives the keys that were there before. The write starts at once, without
    /// being awaited.
    pub fn put(&self, save: &Save) -> impl Future<Output = Result<Vec<String>, Failure>> + use<> {
        let requests = self.transact("readwrite", &|transaction| {
            let keys_before = transaction.object_store(ABOUTS)?.get_all_keys()?;
            for replaced in &save.metadata.replaces {
                delete_within(transaction, replaced)?;
            }
            let first_line = save.text.lines().next().unwrap_or_default();
            for (store, value) in [(ABOUTS, first_line), (TEXTS, &save.text)] {
                transaction
                    .object_store(store)?
                    .put_with_key(&value.into(), &(&save.key).into())?;
            }
            Ok(vec![keys_before])
        });
        async { Ok(strings(&requests.await?[0])) }
    }

    pub async fn delete(&self, key: &str) -> Result<(), Failure> {
        let request = self
            .transact("readwrite", &|transaction| delete_within(transaction, key).map(|()| vec![]));
        request.await.map(drop)
    }

    /// Runs `work` as one transaction, and gives the results of the requests that `work` returns.
    fn transact(
        &self,
        mode: &str,
        work: &dyn Fn(&IdbTransaction) -> Result<Vec<IdbRequest>, JsValue>,
    ) -> impl Future<Output = Result<Vec<JsValue>, Failure>> + use<> {
        let started = self.begin(mode).and_then(|transaction| {
            // Left alone, the requests that were made before a failure would take effect.
            let requests = work(&transaction).inspect_err(|_| drop(transaction.abort()))?;
            let end = JsFuture::from(Promise::new(&mut |resolve, reject| {
                transaction.set_oncomplete(Some(&resolve));
                transaction.set_onabort(Some(&reject));
            }));
            // A browser that lacks this method commits a moment later by itself.
            let _ = call_method(&transaction, "commit", &[]);
            Ok((transaction, requests, end))
        });
        async move {
            let (transaction, requests, end) = started.map_err(failure)?;
            end.await.map_err(|_| failure(transaction.error().into()))?;
            requests.iter().map(|request| request.result().map_err(failure)).collect()
        }
    }

    /// Begins a transaction. With strict durability a write is on the disk when it completes, so
    /// that a copy in local storage may then go.
    fn begin(&self, mode: &str) -> Result<IdbTransaction, JsValue> {
        let (stores, options) = (Array::of2(&ABOUTS.into(), &TEXTS.into()), Object::new());
        Reflect::set(&options, &"durability".into(), &"strict".into())?;
        let arguments = [stores.into(), mode.into(), options.into()];
        Ok(call_method(&self.0, "transaction", &arguments)?.unchecked_into())
    }
}

fn delete_within(transaction: &IdbTransaction, key: &str) -> Result<(), JsValue> {
    for store in [ABOUTS, TEXTS] {
        transaction.object_store(store)?.delete(&key.into())?;
    }
    Ok(())
}

fn strings(array: &JsValue) -> Vec<String> {
    let items = array.unchecked_ref::<Array>().iter();
    items.map(|item| item.as_string().unwrap_or_default()).collect()
}

fn failure(error: JsValue) -> Failure {
    match error.dyn_ref::<DomException>() {
        Some(error) if error.name() == "QuotaExceededError" => Failure::Full,
        _ => Failure::Broken,
    }
}
