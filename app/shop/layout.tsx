export { PlainLayout as default } from "@/components/plain-layout";
