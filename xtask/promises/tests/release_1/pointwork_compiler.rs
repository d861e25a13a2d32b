// @generated from release 1, commit 8b7925be4e4e08c488f4a280eee950d2e53fc111. Do not edit: see docs/promises.md.

use super::*;
const _: () = { fn promise(value: &compiler::Buffers) { match value {
    compiler::Buffers { location_steps, speed_steps, targets, .. } => { has_type::<usize>(location_steps); has_type::<usize>(speed_steps); has_type::<usize>(targets); }
} } };
const _: () = { fn promise(value: compiler::Buffers) -> impl Clone + Copy + Default + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Buffers) -> usize { let call: fn(&'e0 compiler::Buffers) -> usize = <compiler::Buffers>::arcs; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Buffers) -> usize { let call: fn(&'e0 compiler::Buffers) -> usize = <compiler::Buffers>::arcs_per_target; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Buffers) -> usize { let call: fn(&'e0 compiler::Buffers) -> usize = <compiler::Buffers>::firings; call(a) } };
const _: () = { fn promise(value: &compiler::Compilation) { match value {
    compiler::Compilation { summary, graph, routes, shunting, control, audit, braking, telegram, balises, diagnostics, .. } => { has_type::<compiler::Summary>(summary); has_type::<compiler::Graph>(graph); has_type::<Vec<compiler::Route>>(routes); has_type::<compiler::Shunting>(shunting); has_type::<compiler::control::ControlTable>(control); has_type::<Vec<compiler::Finding>>(audit); has_type::<Vec<compiler::TrainProfiles>>(braking); has_type::<vital::telegram::route_state::Layout>(telegram); has_type::<Vec<compiler::balises::Group>>(balises); has_type::<Vec<layout::Diagnostic>>(diagnostics); }
} } };
const _: () = { fn promise(value: compiler::Compilation) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Compilation) -> impl Iterator<Item = &'e0 compiler::Route> { let call: fn(&'e0 compiler::Compilation) -> _ = <compiler::Compilation>::all_routes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Compilation) -> impl Iterator<Item = &'e0 layout::Diagnostic> { let call: fn(&'e0 compiler::Compilation) -> _ = <compiler::Compilation>::errors; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Compilation, b: usize) -> &'e0 compiler::Route { let call: fn(&'e0 compiler::Compilation, usize) -> &'e0 compiler::Route = <compiler::Compilation>::route; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Compilation, b: usize) -> Option<(&'e0 layout::Id, layout::Length)> { let call: fn(&'e0 compiler::Compilation, usize) -> Option<(&'e0 layout::Id, layout::Length)> = <compiler::Compilation>::governing_train; call(a, b) } };
const _: () = { fn promise(value: &compiler::Edge) { match value {
    compiler::Edge { span, leg, .. } => { has_type::<Option<compiler::Span>>(span); has_type::<Option<vital::graph::Position>>(leg); }
} } };
const _: () = { fn promise(value: compiler::Edge) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Edge) -> layout::Length { let call: fn(&'e0 compiler::Edge) -> layout::Length = <compiler::Edge>::length; call(a) } };
const _: () = { fn promise(value: &compiler::Endpoint) { match value {
    compiler::Endpoint { number, id, vertex, .. } => { has_type::<u32>(number); has_type::<layout::Id>(id); has_type::<vital::graph::Vertex>(vertex); }
} } };
const _: () = { fn promise(value: compiler::Endpoint) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::Finding) { match value {
    compiler::Finding { listed, entry, diagnostic, .. } => { has_type::<Option<usize>>(listed); has_type::<Option<usize>>(entry); has_type::<layout::Diagnostic>(diagnostic); }
} } };
const _: () = { fn promise(value: compiler::Finding) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::Graph) { match value {
    compiler::Graph { .. } => { }
} } };
const _: () = { fn promise(value: compiler::Graph) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + vital::graph::Topology { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::Graph, b: &'e1 str) -> Option<&'e0 compiler::Endpoint> { let call: fn(&'e0 compiler::Graph, &'e1 str) -> Option<&'e0 compiler::Endpoint> = <compiler::Graph>::endpoint; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> &'e0 [compiler::Endpoint] { let call: fn(&'e0 compiler::Graph) -> &'e0 [compiler::Endpoint] = <compiler::Graph>::endpoints; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> &'e0 [compiler::Endpoint] { let call: fn(&'e0 compiler::Graph) -> &'e0 [compiler::Endpoint] = <compiler::Graph>::signals; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> &'e0 [compiler::Site] { let call: fn(&'e0 compiler::Graph) -> &'e0 [compiler::Site] = <compiler::Graph>::sites; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> [u8; 32] { let call: fn(&'e0 compiler::Graph) -> [u8; 32] = <compiler::Graph>::fingerprint; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> impl Iterator<Item = (vital::graph::Vertex, vital::graph::Vertex, &'e0 compiler::Edge)> { let call: fn(&'e0 compiler::Graph) -> _ = <compiler::Graph>::edges; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph) -> impl Iterator<Item = vital::graph::Vertex> + use<> { let call: fn(&'e0 compiler::Graph) -> _ = <compiler::Graph>::vertices; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph, b: u32) -> &'e0 compiler::Edge { let call: fn(&'e0 compiler::Graph, u32) -> &'e0 compiler::Edge = <compiler::Graph>::edge; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Graph, b: vital::graph::Vertex) -> Option<&'e0 compiler::Endpoint> { let call: fn(&'e0 compiler::Graph, vital::graph::Vertex) -> Option<&'e0 compiler::Endpoint> = <compiler::Graph>::endpoint_at; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> compiler::Graph { let call: fn(&'e0 layout::Project) -> compiler::Graph = <compiler::Graph>::new; call(a) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 compiler::Graph, b: &'p layout::Project, c: usize) -> impl Iterator<Item = &'p layout::Object> { let call: fn(&'e0 compiler::Graph, &'p layout::Project, usize) -> _ = <compiler::Graph>::objects; call(a, b, c) } };
const _: () = { fn promise<'p, 'e0>(a: &'e0 compiler::Graph, b: &'p layout::Project, c: usize) -> impl Iterator<Item = &'p layout::Range> + Clone { let call: fn(&'e0 compiler::Graph, &'p layout::Project, usize) -> _ = <compiler::Graph>::ranges; call(a, b, c) } };
const _: () = { fn promise() { has_type::<u32>(&const { compiler::MOST_ROUTES_PER_SIGNAL }) } };
const _: () = { fn promise(value: &compiler::NamedCurve) { match value {
    compiler::NamedCurve { name, rows, .. } => { has_type::<&'static str>(name); has_type::<Vec<[f64; 2]>>(rows); }
} } };
const _: () = { fn promise(value: compiler::NamedCurve) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 [compiler::NamedCurve], b: &'e1 str, c: f64) -> Option<f64> { let call: fn(&'e0 [compiler::NamedCurve], &'e1 str, f64) -> Option<f64> = <compiler::NamedCurve>::at; call(a, b, c) } };
const _: () = { fn promise(value: &compiler::Passage) { match value {
    compiler::Passage { node, from, to, distance, .. } => { has_type::<usize>(node); has_type::<layout::Port>(from); has_type::<layout::Port>(to); has_type::<layout::Length>(distance); }
} } };
const _: () = { fn promise(value: compiler::Passage) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::Profile) { match value {
    compiler::Profile { gradients, mrsp, targets, model, release_speed, .. } => { has_type::<Vec<vital::profile::Step<layout::Gradient>>>(gradients); has_type::<Vec<vital::profile::Step<layout::Speed>>>(mrsp); has_type::<Vec<compiler::Target>>(targets); has_type::<vital::braking::Model<compiler::Table>>(model); has_type::<layout::Speed>(release_speed); }
} } };
const _: () = { fn promise(value: compiler::Profile) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'b, 'e0>(a: &'e0 compiler::Profile, b: compiler::Target, c: &'b mut [vital::braking::Arc]) -> Result<vital::braking::Curves<'b>, vital::braking::CurveError> { let call: fn(&'e0 compiler::Profile, compiler::Target, &'b mut [vital::braking::Arc]) -> Result<vital::braking::Curves<'b>, vital::braking::CurveError> = <compiler::Profile>::curves; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1, 'e2, 'e3, 'e4>(a: &'e0 layout::Project, b: &'e1 compiler::Graph, c: &'e2 compiler::Route, d: &'e3 layout::Train, e: &'e4 layout::National) -> Result<compiler::Profile, layout::Diagnostic> { let call: fn(&'e0 layout::Project, &'e1 compiler::Graph, &'e2 compiler::Route, &'e3 layout::Train, &'e4 layout::National) -> Result<compiler::Profile, layout::Diagnostic> = <compiler::Profile>::new; call(a, b, c, d, e) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::Profile, b: compiler::Target, c: &'e1 [f64]) -> Result<Vec<compiler::NamedCurve>, vital::braking::CurveError> { let call: fn(&'e0 compiler::Profile, compiler::Target, &'e1 [f64]) -> Result<Vec<compiler::NamedCurve>, vital::braking::CurveError> = <compiler::Profile>::named_curves; call(a, b, c) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Profile) -> Vec<vital::braking::Arc> { let call: fn(&'e0 compiler::Profile) -> Vec<vital::braking::Arc> = <compiler::Profile>::buffer; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Profile) -> compiler::Buffers { let call: fn(&'e0 compiler::Profile) -> compiler::Buffers = <compiler::Profile>::buffers; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Profile, b: compiler::Target) -> Vec<f64> { let call: fn(&'e0 compiler::Profile, compiler::Target) -> Vec<f64> = <compiler::Profile>::round_speeds; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Scenario) -> Result<compiler::Profile, layout::Diagnostic> { let call: fn(&'e0 layout::Scenario) -> Result<compiler::Profile, layout::Diagnostic> = <compiler::Profile>::of_scenario; call(a) } };
const _: () = { fn promise(value: &compiler::Route) { match value {
    compiler::Route { start, end, index, positions, length, edges, forbidden, .. } => { has_type::<compiler::Endpoint>(start); has_type::<compiler::Endpoint>(end); has_type::<u128>(index); has_type::<String>(positions); has_type::<layout::Length>(length); has_type::<Vec<u32>>(edges); has_type::<bool>(forbidden); }
} } };
const _: () = { fn promise(value: compiler::Route) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(a: &'a compiler::Route, b: &'a compiler::Graph) -> impl Iterator<Item = (layout::Length, compiler::Span)> + 'a { let call: fn(&'a compiler::Route, &'a compiler::Graph) -> _ = <compiler::Route>::spans; call(a, b) } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 compiler::Graph, b: &'e1 str, c: &'e2 str, d: u128) -> Result<compiler::Route, layout::Diagnostic> { let call: fn(&'e0 compiler::Graph, &'e1 str, &'e2 str, u128) -> Result<compiler::Route, layout::Diagnostic> = <compiler::Route>::find; call(a, b, c, d) } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 compiler::Route, b: &'e1 layout::Project, c: &'e2 compiler::Graph) -> Option<layout::Signal> { let call: fn(&'e0 compiler::Route, &'e1 layout::Project, &'e2 compiler::Graph) -> Option<layout::Signal> = <compiler::Route>::end_signal; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::Graph, b: &'e1 layout::RouteKey) -> Option<compiler::Route> { let call: fn(&'e0 compiler::Graph, &'e1 layout::RouteKey) -> Option<compiler::Route> = <compiler::Route>::with_key; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::Route, b: &'e1 compiler::Route) -> Option<compiler::Route> { let call: fn(&'e0 compiler::Route, &'e1 compiler::Route) -> Option<compiler::Route> = <compiler::Route>::followed_by; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::Route, b: &'e1 layout::RouteKey) -> bool { let call: fn(&'e0 compiler::Route, &'e1 layout::RouteKey) -> bool = <compiler::Route>::has_key; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Route) -> String { let call: fn(&'e0 compiler::Route) -> String = <compiler::Route>::id; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Route) -> layout::RouteKey { let call: fn(&'e0 compiler::Route) -> layout::RouteKey = <compiler::Route>::key; call(a) } };
const _: () = { fn promise(value: &compiler::Shunting) { match value {
    compiler::Shunting { graph, routes, .. } => { has_type::<compiler::Graph>(graph); has_type::<Vec<compiler::Route>>(routes); }
} } };
const _: () = { fn promise(value: compiler::Shunting) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::Site) { match value {
    compiler::Site::Node(_0) => { has_type::<usize>(_0); }
    compiler::Site::Signal(_0) => { has_type::<usize>(_0); }
    compiler::Site::Missing => { }
    _ => {}
} } };
const _: () = { fn promise(value: compiler::Site) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: compiler::Site, b: &'e0 layout::Project) -> Option<&'e0 layout::Id> { let call: fn(compiler::Site, &'e0 layout::Project) -> Option<&'e0 layout::Id> = <compiler::Site>::id; call(a, b) } };
const _: () = { use compiler::Site::*; };
const _: () = { fn promise(value: &compiler::Span) { match value {
    compiler::Span { track, from, to, direction, .. } => { has_type::<usize>(track); has_type::<layout::Length>(from); has_type::<layout::Length>(to); has_type::<layout::Direction>(direction); }
} } };
const _: () = { fn promise(value: compiler::Span) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Span) -> Option<layout::End> { let call: fn(&'e0 compiler::Span) -> Option<layout::End> = <compiler::Span>::entry; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Span) -> Option<layout::End> { let call: fn(&'e0 compiler::Span) -> Option<layout::End> = <compiler::Span>::exit; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::Span, b: layout::Length) -> layout::Length { let call: fn(&'e0 compiler::Span, layout::Length) -> layout::Length = <compiler::Span>::run_to; call(a, b) } };
const _: () = { fn promise(value: &compiler::Summary) { match value {
    compiler::Summary { points, main_signals, length, .. } => { has_type::<usize>(points); has_type::<usize>(main_signals); has_type::<layout::Length>(length); }
} } };
const _: () = { fn promise(value: compiler::Summary) -> impl Clone + Copy + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::Table) { match value {
    compiler::Table { speeds_kmh, locations, cells, .. } => { has_type::<std::sync::Arc<[f64]>>(speeds_kmh); has_type::<std::sync::Arc<[layout::Length]>>(locations); has_type::<Vec<f64>>(cells); }
} } };
const _: () = { fn promise(value: compiler::Table) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe + vital::braking::DecelerationTable { value } };
const _: () = { fn promise(value: &compiler::Target) { match value {
    compiler::Target { location, speed, supervised, .. } => { has_type::<layout::Length>(location); has_type::<layout::Speed>(speed); has_type::<Option<layout::Length>>(supervised); }
} } };
const _: () = { fn promise(value: compiler::Target) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::TrainProfiles) { match value {
    compiler::TrainProfiles { train, profiles, braking_distances, .. } => { has_type::<layout::Id>(train); has_type::<Vec<Option<compiler::Profile>>>(profiles); has_type::<Vec<Option<layout::Length>>>(braking_distances); }
} } };
const _: () = { fn promise(value: compiler::TrainProfiles) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::TrainProfiles) -> compiler::Buffers { let call: fn(&'e0 compiler::TrainProfiles) -> compiler::Buffers = <compiler::TrainProfiles>::buffers; call(a) } };
const _: () = { fn promise() { has_type::<&'_ str>(&const { compiler::VERSION }) } };
const _: () = { use compiler::balises as _; };
const _: () = { fn promise(value: &compiler::balises::Aspect) { match value {
    compiler::balises::Aspect::Fixed => { }
    compiler::balises::Aspect::Stop => { }
    compiler::balises::Aspect::Default => { }
    compiler::balises::Aspect::Route(_0) => { has_type::<usize>(_0); }
} } };
const _: () = { fn promise(value: compiler::balises::Aspect) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use compiler::balises::Aspect::*; };
const _: () = { fn promise(value: &compiler::balises::Group) { match value {
    compiler::balises::Group { object, number, signal, messages, .. } => { has_type::<usize>(object); has_type::<u16>(number); has_type::<Option<usize>>(signal); has_type::<Vec<compiler::balises::Message>>(messages); }
} } };
const _: () = { fn promise(value: compiler::balises::Group) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::balises::Message) { match value {
    compiler::balises::Message { aspect, telegrams, .. } => { has_type::<compiler::balises::Aspect>(aspect); has_type::<Vec<vital::balise::UserData>>(telegrams); }
} } };
const _: () = { fn promise(value: compiler::balises::Message) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Vec<layout::Diagnostic> { let call: fn(&'e0 layout::Project) -> Vec<layout::Diagnostic> = compiler::check; call(a) } };
const _: () = { use compiler::codes as _; };
const _: () = { fn promise(value: &compiler::codes::Function) { match value {
    compiler::codes::Function { code, title, sender, states, .. } => { has_type::<&'static str>(code); has_type::<&'static str>(title); has_type::<&'static str>(sender); has_type::<&'static str>(states); }
} } };
const _: () = { fn promise(value: compiler::codes::Function) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::codes::LinkCode) { match value {
    compiler::codes::LinkCode { number, is_pinned, function, mnemonic, key, subject, detail, elements, .. } => { has_type::<u16>(number); has_type::<bool>(is_pinned); has_type::<compiler::codes::Function>(function); has_type::<String>(mnemonic); has_type::<String>(key); has_type::<String>(subject); has_type::<String>(detail); has_type::<Vec<layout::Id>>(elements); }
} } };
const _: () = { fn promise(value: compiler::codes::LinkCode) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { const fn promise(a: compiler::codes::List) -> &'static str { <compiler::codes::List>::title(a) } };
const _: () = { discriminants!(compiler::codes::List: Type1 = 0, Indications = 1, Commands = 2); };
const _: () = { fn promise() { has_type::<[compiler::codes::List; 3]>(&const { <compiler::codes::List>::ALL }) } };
const _: () = { fn promise(a: compiler::codes::List) -> &'static str { let call: fn(compiler::codes::List) -> &'static str = <compiler::codes::List>::title; call(a) } };
const _: () = { fn promise(value: &compiler::codes::List) { match value {
    compiler::codes::List::Type1 => { }
    compiler::codes::List::Indications => { }
    compiler::codes::List::Commands => { }
} } };
const _: () = { fn promise(value: compiler::codes::List) -> impl Clone + Copy + Eq + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: compiler::codes::List, b: &'e0 layout::Project, c: &'e1 compiler::Compilation) -> Result<Vec<compiler::codes::LinkCode>, layout::Diagnostic> { let call: fn(compiler::codes::List, &'e0 layout::Project, &'e1 compiler::Compilation) -> Result<Vec<compiler::codes::LinkCode>, layout::Diagnostic> = <compiler::codes::List>::codes; call(a, b, c) } };
const _: () = { use compiler::codes::List::*; };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 [(&'e1 str, &'e2 str, u32)]) -> Vec<String> { let call: fn(&'e0 [(&'e1 str, &'e2 str, u32)]) -> Vec<String> = compiler::codes::mnemonics; call(a) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 compiler::Compilation) -> Result<layout::Edit, layout::Diagnostic> { let call: fn(&'e0 layout::Project, &'e1 compiler::Compilation) -> Result<layout::Edit, layout::Diagnostic> = compiler::codes::pin_numbers; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> compiler::Compilation { let call: fn(&'e0 layout::Project) -> compiler::Compilation = compiler::compile; call(a) } };
const _: () = { use compiler::control as _; };
const _: () = { fn promise(value: &compiler::control::Conflict) { match value {
    compiler::control::Conflict { with, reason, place, .. } => { has_type::<usize>(with); has_type::<compiler::control::Reason>(reason); has_type::<compiler::control::Place>(place); }
} } };
const _: () = { fn promise(value: compiler::control::Conflict) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::control::ControlTable) { match value {
    compiler::control::ControlTable { sections, entries, .. } => { has_type::<Vec<compiler::control::Section>>(sections); has_type::<Vec<compiler::control::Entry>>(entries); }
} } };
const _: () = { fn promise(value: compiler::control::ControlTable) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(a: &'a compiler::control::ControlTable, b: &'a compiler::control::Path) -> impl Iterator<Item = compiler::control::Stretch> + 'a { let call: fn(&'a compiler::control::ControlTable, &'a compiler::control::Path) -> _ = <compiler::control::ControlTable>::stretches; call(a, b) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::control::ControlTable, b: &'e1 layout::Project) -> Vec<(compiler::control::Device, Option<usize>)> { let call: fn(&'e0 compiler::control::ControlTable, &'e1 layout::Project) -> Vec<(compiler::control::Device, Option<usize>)> = <compiler::control::ControlTable>::devices; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::ControlTable) -> Vec<Vec<usize>> { let call: fn(&'e0 compiler::control::ControlTable) -> Vec<Vec<usize>> = <compiler::control::ControlTable>::exclusive_groups; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::ControlTable, b: usize) -> Vec<compiler::control::Conflict> { let call: fn(&'e0 compiler::control::ControlTable, usize) -> Vec<compiler::control::Conflict> = <compiler::control::ControlTable>::conflicts; call(a, b) } };
const _: () = { fn promise(value: &compiler::control::DangerPoint) { match value {
    compiler::control::DangerPoint { distance, element, .. } => { has_type::<layout::Length>(distance); has_type::<Option<layout::Id>>(element); }
} } };
const _: () = { fn promise(value: compiler::control::DangerPoint) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { const fn promise(a: compiler::control::Device) -> &'static str { <compiler::control::Device>::noun(a) } };
const _: () = { fn promise(a: compiler::control::Device) -> &'static str { let call: fn(compiler::control::Device) -> &'static str = <compiler::control::Device>::noun; call(a) } };
const _: () = { fn promise(a: compiler::control::Device) -> Option<char> { let call: fn(compiler::control::Device) -> Option<char> = <compiler::control::Device>::slip_end; call(a) } };
const _: () = { fn promise(a: compiler::control::Device) -> Option<usize> { let call: fn(compiler::control::Device) -> Option<usize> = <compiler::control::Device>::node; call(a) } };
const _: () = { fn promise(value: &compiler::control::Device) { match value {
    compiler::control::Device::Points(_0) => { has_type::<usize>(_0); }
    compiler::control::Device::SlipA(_0) => { has_type::<usize>(_0); }
    compiler::control::Device::SlipB(_0) => { has_type::<usize>(_0); }
    compiler::control::Device::Derailer(_0) => { has_type::<usize>(_0); }
    compiler::control::Device::Signal(_0) => { has_type::<usize>(_0); }
} } };
const _: () = { fn promise(value: compiler::control::Device) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: compiler::control::Device, b: &'e0 layout::Project) -> &'e0 layout::Id { let call: fn(compiler::control::Device, &'e0 layout::Project) -> &'e0 layout::Id = <compiler::control::Device>::id; call(a, b) } };
const _: () = { use compiler::control::Device::*; };
const _: () = { fn promise(value: &compiler::control::Entry) { match value {
    compiler::control::Entry { signal, end_signal, is_shunting, is_forbidden, speed, approach, path, overlaps, flanks, .. } => { has_type::<usize>(signal); has_type::<Option<usize>>(end_signal); has_type::<bool>(is_shunting); has_type::<bool>(is_forbidden); has_type::<layout::Speed>(speed); has_type::<Option<usize>>(approach); has_type::<compiler::control::Path>(path); has_type::<Option<compiler::control::Overlaps>>(overlaps); has_type::<Vec<compiler::control::Flank>>(flanks); }
} } };
const _: () = { fn promise(value: compiler::control::Entry) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 compiler::control::Entry, b: &'e1 compiler::control::Entry) -> bool { let call: fn(&'e0 compiler::control::Entry, &'e1 compiler::control::Entry) -> bool = <compiler::control::Entry>::is_continued_by; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Entry) -> Option<&'e0 compiler::control::Overlap> { let call: fn(&'e0 compiler::control::Entry) -> Option<&'e0 compiler::control::Overlap> = <compiler::control::Entry>::overlap; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Entry) -> Vec<usize> { let call: fn(&'e0 compiler::control::Entry) -> Vec<usize> = <compiler::control::Entry>::flank_sections; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Entry) -> impl Iterator<Item = (usize, Vec<compiler::control::Device>)> { let call: fn(&'e0 compiler::control::Entry) -> _ = <compiler::control::Entry>::release; call(a) } };
const _: () = { fn promise(value: &compiler::control::Flank) { match value {
    compiler::control::Flank { node, leg, stage, guards, sections, contested, .. } => { has_type::<usize>(node); has_type::<layout::Port>(leg); has_type::<usize>(stage); has_type::<Vec<(compiler::control::Guard, layout::Length)>>(guards); has_type::<Vec<usize>>(sections); has_type::<Vec<compiler::control::Setting>>(contested); }
} } };
const _: () = { fn promise(value: compiler::control::Flank) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Flank) -> bool { let call: fn(&'e0 compiler::control::Flank) -> bool = <compiler::control::Flank>::is_protected; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Flank) -> impl Iterator<Item = (compiler::control::Setting, layout::Length)> { let call: fn(&'e0 compiler::control::Flank) -> _ = <compiler::control::Flank>::settings; call(a) } };
const _: () = { fn promise(a: compiler::control::Guard) -> bool { let call: fn(compiler::control::Guard) -> bool = <compiler::control::Guard>::protects; call(a) } };
const _: () = { fn promise(value: &compiler::control::Guard) { match value {
    compiler::control::Guard::Set(_0) => { has_type::<compiler::control::Setting>(_0); }
    compiler::control::Guard::BufferStop(_0) => { has_type::<usize>(_0); }
    compiler::control::Guard::OpenEnd(_0) => { has_type::<usize>(_0); }
    compiler::control::Guard::Unknown => { }
} } };
const _: () = { fn promise(value: compiler::control::Guard) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: compiler::control::Guard, b: &'e0 layout::Project) -> Option<&'e0 layout::Id> { let call: fn(compiler::control::Guard, &'e0 layout::Project) -> Option<&'e0 layout::Id> = <compiler::control::Guard>::id; call(a, b) } };
const _: () = { use compiler::control::Guard::*; };
const _: () = { fn promise(value: &compiler::control::Lock) { match value {
    compiler::control::Lock { setting, distance, stage, is_facing, tells_variant, .. } => { has_type::<compiler::control::Setting>(setting); has_type::<layout::Length>(distance); has_type::<usize>(stage); has_type::<bool>(is_facing); has_type::<bool>(tells_variant); }
} } };
const _: () = { fn promise(value: compiler::control::Lock) -> impl Clone + Copy + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::control::Overlap) { match value {
    compiler::control::Overlap { positions, danger_point, path, .. } => { has_type::<String>(positions); has_type::<compiler::control::DangerPoint>(danger_point); has_type::<compiler::control::Path>(path); }
} } };
const _: () = { fn promise(value: compiler::control::Overlap) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::control::Overlaps) { match value {
    compiler::control::Overlaps { speed, required, variants, in_use, is_chosen, .. } => { has_type::<layout::Speed>(speed); has_type::<layout::Length>(required); has_type::<Vec<compiler::control::Overlap>>(variants); has_type::<usize>(in_use); has_type::<bool>(is_chosen); }
} } };
const _: () = { fn promise(value: compiler::control::Overlaps) -> impl Clone + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::control::Path) { match value {
    compiler::control::Path { length, sections, locks, passages, .. } => { has_type::<layout::Length>(length); has_type::<Vec<usize>>(sections); has_type::<Vec<compiler::control::Lock>>(locks); has_type::<Vec<(compiler::Passage, usize)>>(passages); }
} } };
const _: () = { fn promise(value: compiler::control::Path) -> impl Clone + Default + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'a>(a: &'a compiler::control::Path, b: &'a layout::Project) -> impl Iterator<Item = usize> + 'a { let call: fn(&'a compiler::control::Path, &'a layout::Project) -> _ = <compiler::control::Path>::crossings; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Path) -> impl Iterator<Item = &'e0 compiler::control::Lock> { let call: fn(&'e0 compiler::control::Path) -> _ = <compiler::control::Path>::points; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Path, b: vital::interlocking::State) -> impl Iterator<Item = &'e0 compiler::control::Lock> { let call: fn(&'e0 compiler::control::Path, vital::interlocking::State) -> _ = <compiler::control::Path>::holding; call(a, b) } };
const _: () = { fn promise(value: &compiler::control::Place) { match value {
    compiler::control::Place::Junction(_0) => { has_type::<usize>(_0); }
    compiler::control::Place::Device(_0) => { has_type::<compiler::control::Device>(_0); }
    compiler::control::Place::Track(_0) => { has_type::<usize>(_0); }
    compiler::control::Place::Section(_0) => { has_type::<usize>(_0); }
} } };
const _: () = { fn promise(value: compiler::control::Place) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use compiler::control::Place::*; };
const _: () = { const fn promise(a: compiler::control::Reason) -> &'static str { <compiler::control::Reason>::word(a) } };
const _: () = { discriminants!(compiler::control::Reason: HeadOn = 0, Points = 1, Crossing = 2, Track = 3, Section = 4, Overlap = 5, Flank = 6); };
const _: () = { fn promise(a: compiler::control::Reason) -> &'static str { let call: fn(compiler::control::Reason) -> &'static str = <compiler::control::Reason>::word; call(a) } };
const _: () = { fn promise(value: &compiler::control::Reason) { match value {
    compiler::control::Reason::HeadOn => { }
    compiler::control::Reason::Points => { }
    compiler::control::Reason::Crossing => { }
    compiler::control::Reason::Track => { }
    compiler::control::Reason::Section => { }
    compiler::control::Reason::Overlap => { }
    compiler::control::Reason::Flank => { }
} } };
const _: () = { fn promise(value: compiler::control::Reason) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { use compiler::control::Reason::*; };
const _: () = { fn promise(value: &compiler::control::Section) { match value {
    compiler::control::Section { id, name, is_assumed, bounds, junctions, stretches, .. } => { has_type::<String>(id); has_type::<String>(name); has_type::<bool>(is_assumed); has_type::<Vec<layout::Id>>(bounds); has_type::<Vec<layout::Id>>(junctions); has_type::<Vec<compiler::control::Stretch>>(stretches); }
} } };
const _: () = { fn promise(value: compiler::control::Section) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::control::Section) -> layout::Length { let call: fn(&'e0 compiler::control::Section) -> layout::Length = <compiler::control::Section>::length; call(a) } };
const _: () = { fn promise(value: &compiler::control::Setting) { match value {
    compiler::control::Setting { device, state } => { has_type::<compiler::control::Device>(device); has_type::<vital::interlocking::State>(state); }
} } };
const _: () = { fn promise(value: compiler::control::Setting) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Unpin + std::fmt::Debug + std::hash::Hash + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise(value: &compiler::control::State) { has_type::<vital::interlocking::State>(value) } };
const _: () = { fn promise(value: &compiler::control::Stretch) { has_type::<(usize, layout::Length, layout::Length)>(value) } };
const _: () = { fn promise<'e0, 'e1, 'e2>(a: &'e0 layout::Project, b: &'e1 compiler::Graph, c: &'e2 mut Vec<layout::Diagnostic>) -> Vec<compiler::Route> { let call: fn(&'e0 layout::Project, &'e1 compiler::Graph, &'e2 mut Vec<layout::Diagnostic>) -> Vec<compiler::Route> = compiler::list_routes; call(a, b, c) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Project, b: &'e1 compiler::Compilation) -> Vec<vital::locate::Mark> { let call: fn(&'e0 layout::Project, &'e1 compiler::Compilation) -> Vec<vital::locate::Mark> = compiler::marks; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::National) -> Vec<layout::Diagnostic> { let call: fn(&'e0 layout::National) -> Vec<layout::Diagnostic> = compiler::national_faults; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> [u8; 32] { let call: fn(&'e0 layout::Project) -> [u8; 32] = compiler::project_fingerprint; call(a) } };
const _: () = { use compiler::safety as _; };
const _: () = { fn promise(value: &compiler::safety::Assessment) { match value {
    compiler::safety::Assessment { sections, unassessed, .. } => { has_type::<Vec<compiler::safety::HardwareSection>>(sections); has_type::<Vec<layout::Id>>(unassessed); }
} } };
const _: () = { fn promise(value: compiler::safety::Assessment) -> impl Clone + Default + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::Assessment) -> Option<bool> { let call: fn(&'e0 compiler::safety::Assessment) -> Option<bool> = <compiler::safety::Assessment>::passes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::Assessment) -> f64 { let call: fn(&'e0 compiler::safety::Assessment) -> f64 = <compiler::safety::Assessment>::dangerous_rate; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> compiler::safety::Assessment { let call: fn(&'e0 layout::Project) -> compiler::safety::Assessment = <compiler::safety::Assessment>::of; call(a) } };
const _: () = { fn promise(value: &compiler::safety::HardwareSection) { match value {
    compiler::safety::HardwareSection { unit, number, error_rate, detection_ms, .. } => { has_type::<layout::Id>(unit); has_type::<usize>(number); has_type::<f64>(error_rate); has_type::<f64>(detection_ms); }
} } };
const _: () = { fn promise(value: compiler::safety::HardwareSection) -> impl Clone + PartialEq + Send + Sync + Unpin + std::fmt::Debug + std::panic::RefUnwindSafe + std::panic::UnwindSafe { value } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::HardwareSection) -> bool { let call: fn(&'e0 compiler::safety::HardwareSection) -> bool = <compiler::safety::HardwareSection>::passes; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::HardwareSection) -> f64 { let call: fn(&'e0 compiler::safety::HardwareSection) -> f64 = <compiler::safety::HardwareSection>::dangerous_rate; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::HardwareSection) -> f64 { let call: fn(&'e0 compiler::safety::HardwareSection) -> f64 = <compiler::safety::HardwareSection>::most_error_rate; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 compiler::safety::HardwareSection) -> f64 { let call: fn(&'e0 compiler::safety::HardwareSection) -> f64 = <compiler::safety::HardwareSection>::second_error; call(a) } };
const _: () = { fn promise() { has_type::<f64>(&const { compiler::safety::MOST_DANGEROUS_RATE }) } };
const _: () = { fn promise() { has_type::<f64>(&const { compiler::safety::MOST_PROBABILITY }) } };
const _: () = { use compiler::telegram as _; };
const _: () = { fn promise<'e0>(a: &'e0 layout::Settings, b: vital::link::Kind) -> vital::link::Framing { let call: fn(&'e0 layout::Settings, vital::link::Kind) -> vital::link::Framing = compiler::telegram::framing; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Settings) -> vital::telegram::receiver::Link { let call: fn(&'e0 layout::Settings) -> vital::telegram::receiver::Link = compiler::telegram::route_state_link; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Settings) -> vital::link::Timing { let call: fn(&'e0 layout::Settings) -> vital::link::Timing = compiler::telegram::timing; call(a) } };
const _: () = { fn promise<'e0, 'e1>(a: &'e0 layout::Train, b: &'e1 layout::National) -> Result<vital::braking::Brakes, layout::Diagnostic> { let call: fn(&'e0 layout::Train, &'e1 layout::National) -> Result<vital::braking::Brakes, layout::Diagnostic> = compiler::train_brakes; call(a, b) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Train) -> Vec<layout::Diagnostic> { let call: fn(&'e0 layout::Train) -> Vec<layout::Diagnostic> = compiler::train_faults; call(a) } };
const _: () = { use compiler::units as _; };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> Vec<layout::Unit> { let call: fn(&'e0 layout::Project) -> Vec<layout::Unit> = compiler::units::all; call(a) } };
const _: () = { fn promise<'e0>(a: &'e0 layout::Project) -> impl Iterator<Item = layout::Unit> { let call: fn(&'e0 layout::Project) -> _ = compiler::units::implied; call(a) } };
const _: () = { fn promise(value: vital::braking::Target) -> impl From<compiler::Target> { value } };
