//! The memory that a 200 MB upload takes, through a real server of each framework. Linux only.
//!
//! ```sh
//! cargo bench -p binder-web --all-features --bench upload_memory
//! ```
//!
//! Each framework gets a process of its own, which holds both the server and the client. The figure
//! is the peak resident size after the upload, less the resident size just before it.

use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::process::Command;
use std::{env, fs, thread};

use binder_core::Bindable;
use binder_web::{Binders, Setup, UploadedFile, Valid};

const UPLOAD_BYTES: u64 = 200_000_000;
const TARGET_BYTES: u64 = 20_000_000;
const FILLER: u8 = b'x';

type Outcome<T> = Result<T, Box<dyn Error>>;
type Serve = fn(TcpListener, Binders) -> io::Result<()>;

#[derive(Bindable)]
struct Upload {
    file: UploadedFile,
}

fn main() -> Outcome<()> {
    let servers: [(&str, Serve); 2] = [("axum", serve_axum), ("actix-web", serve_actix)];
    let chosen = env::args().nth(1).unwrap_or_default();
    if let Some((name, serve)) = servers.into_iter().find(|(name, _)| *name == chosen) {
        return measure(name, serve);
    }
    // `cargo test --all-targets` runs this program too, but without the flag.
    if env::args().any(|argument| argument == "--bench") {
        for (name, _) in servers {
            if !Command::new(env::current_exe()?).arg(name).status()?.success() {
                return Err(format!("{name} failed").into());
            }
        }
    }
    Ok(())
}

fn measure(name: &str, serve: Serve) -> Outcome<()> {
    let setup = Setup::new().max_request(2 * UPLOAD_BYTES).binder::<Upload>(|binder| binder);
    let (binders, listener) = (setup.build()?, TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?);
    let address = listener.local_addr()?;
    thread::spawn(move || serve(listener, binders));

    // A tiny upload first, so that starting the server is not counted.
    upload(address, 1)?;
    let before = status_bytes("VmRSS:")?;
    upload(address, UPLOAD_BYTES)?;
    let extra = status_bytes("VmHWM:")?.saturating_sub(before);

    println!("{name}: {:.1} MB extra for an upload of 200 MB", extra as f64 / 1e6);
    if extra < TARGET_BYTES { Ok(()) } else { Err("the target is less than 20 MB".into()) }
}

fn upload(address: SocketAddr, size: u64) -> Outcome<()> {
    let start = "--edge\r\nContent-Disposition: form-data; name=file; filename=a.bin\r\n\r\n";
    let end = "\r\n--edge--\r\n";
    let length = (start.len() + end.len()) as u64 + size;

    let mut stream = TcpStream::connect(address)?;
    write!(
        stream,
        "POST / HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: {length}\r\n\
         Content-Type: multipart/form-data; boundary=edge\r\n\r\n{start}"
    )?;
    io::copy(&mut io::repeat(FILLER).take(size), &mut stream)?;
    stream.write_all(end.as_bytes())?;

    let reply = io::read_to_string(stream)?;
    if reply.ends_with(&format!("\r\n\r\n{size}")) { Ok(()) } else { Err(reply.into()) }
}

/// Answers with the number of bytes that were stored as they were sent.
async fn count(Valid(upload): Valid<Upload>) -> String {
    let bytes = upload.file.open().map(|file| io::BufReader::new(file).bytes());
    let intact = bytes.map(|bytes| bytes.map_while(Result::ok).filter(|b| *b == FILLER).count());
    intact.map_or_else(|error| error.to_string(), |intact| intact.to_string())
}

fn status_bytes(key: &str) -> Outcome<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix(key)).ok_or("no such figure")?;
    Ok(line.trim_end_matches("kB").trim().parse::<u64>()? * 1024)
}

fn serve_axum(listener: TcpListener, binders: Binders) -> io::Result<()> {
    let router = axum::Router::new().fallback(count).layer(axum::Extension(binders));
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(async { axum::serve(tokio::net::TcpListener::from_std(listener)?, router).await })
}

fn serve_actix(listener: TcpListener, binders: Binders) -> io::Result<()> {
    use actix_web::{App, HttpServer, rt, web};

    let app = move || App::new().app_data(binders.clone()).default_service(web::to(count));
    rt::System::new()
        .block_on(async { HttpServer::new(app).workers(1).listen(listener)?.run().await })
}
